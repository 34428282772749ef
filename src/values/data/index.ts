export { json, properties, read, toml, xml, yaml } from './documents.js'
export { response } from './response.js'

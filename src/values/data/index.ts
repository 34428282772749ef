export { json, properties, read, toml, xml, yaml } from './documents.js'

export { json, read, toml, xml, yaml } from './documents.js'

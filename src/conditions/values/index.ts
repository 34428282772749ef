export { json, read, toml, xml, yaml } from './documents.js'
export { semver } from './semver.js'

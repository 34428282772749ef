export { coverage } from './coverage.js'
export { sarif } from './sarif.js'
export { versionOf } from './version-of.js'

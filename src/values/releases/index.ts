export { coverage } from './coverage.js'
export { versionOf } from './version-of.js'

export { parseVersion } from './parse-version.js'
export { semver } from './semver.js'

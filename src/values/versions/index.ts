export { semver } from './semver.js'

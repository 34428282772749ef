export { latestRelease } from './latest-release.js'

export { commits } from './commits.js'
export { latestTag } from './latest-tag.js'

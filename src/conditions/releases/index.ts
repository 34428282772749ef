export { changelog } from './changelog.js'
export { junit } from './junit.js'
export { published } from './published.js'

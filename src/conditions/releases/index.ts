export { changelog } from './changelog.js'

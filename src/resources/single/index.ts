export { file } from './file.js'
export { string } from './string.js'
export { url } from './url.js'

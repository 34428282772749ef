export { isIn } from './in.js'
export { all, any } from './quantifiers.js'
export { unique } from './unique.js'

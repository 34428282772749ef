export { glob } from './glob.js'
export { size } from './size.js'

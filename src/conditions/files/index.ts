export { available } from './available.js'
export { exists } from './exists.js'

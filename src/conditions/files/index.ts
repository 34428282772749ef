export { available } from './available.js'

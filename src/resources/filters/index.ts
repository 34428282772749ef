export { filterchain } from './filterchain.js'

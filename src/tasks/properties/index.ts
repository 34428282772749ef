export { property } from './property.js'

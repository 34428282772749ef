export { content, date, exists, name, reverse, size, type } from './comparators.js'

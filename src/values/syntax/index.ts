export { field } from './field.js'
export { literal } from './literal.js'
export { name, template } from './names.js'

export { available } from './available.js'
export { exists } from './exists.js'
export { isfileselected } from './isfileselected.js'

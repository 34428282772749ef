export { count } from './count.js'
export { filter } from './filter.js'
export { join } from './join.js'
export { sum } from './sum.js'

export { compose } from './compose.js'
export { container } from './container.js'
export { processCondition } from './process.js'

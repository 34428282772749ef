export { clean } from './clean.js'
export { merged } from './merged.js'

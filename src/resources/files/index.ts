export { fileset } from './fileset.js'
export { path } from './path.js'
export { patternset } from './patterns.js'

export { available } from './available.js'
export { checksum } from './checksum.js'
export { length } from './length.js'
export { uptodate } from './uptodate.js'

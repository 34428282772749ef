export { basename, dirname } from './file-names.js'
export { loadfile, loadresource } from './loadfile.js'
export { loadproperties } from './loadproperties.js'
export { pathconvert } from './pathconvert.js'

export { importFile, include } from './import.js'
export { description, extensionPoint, runTarget, target } from './target.js'

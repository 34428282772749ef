export { propertyresource } from './propertyresource.js'
export { propertyset } from './propertyset.js'

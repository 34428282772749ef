export { javaconstant, javaresource } from './on-classpath.js'

export { commandOutput, commandResource } from './command.js'
export { now } from './now.js'

export { os } from './os.js'
export { command } from './command.js'

export { os } from './os.js'

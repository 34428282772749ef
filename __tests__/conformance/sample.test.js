import { askAction } from './stage.js'
import { describeVerdicts } from './suite.js'

/** Each case costs a process, and all of them also run in process. */
const EVERY = 12

describeVerdicts('a sample through the built action', (_, index) => index % EVERY === 0, askAction)

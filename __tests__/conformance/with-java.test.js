import { evaluate } from '../../src/index.ts'
import { needsJava } from './cases.js'
import { askLibrary } from './stage.js'
import { describeVerdicts } from './suite.js'

describeVerdicts('where Java is needed', needsJava, askLibrary(evaluate))

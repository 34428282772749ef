import { evaluate } from '../../src/index.ts'
import { needsJava } from '../conformance/cases.js'
import { askLibrary } from '../conformance/stage.js'
import { describeVerdicts } from '../conformance/suite.js'

describeVerdicts('with no Java in sight', (each) => !needsJava(each), askLibrary(evaluate))

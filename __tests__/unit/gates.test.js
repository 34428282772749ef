import { evaluate } from '../../src/index.ts'
import { describeGates } from '../support/gate-cases.js'

describeGates((source, { env, workspace, web, strict, validate }) =>
  evaluate(source, { env: { ...env }, workingDirectory: workspace, properties: { web }, strict, validate }),
)

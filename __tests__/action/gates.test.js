import { describeGates } from '../support/gate-cases.js'
import { runAction } from '../support/run.js'

/** Each case costs a process, and all of them also run in process. */
const EVERY = 3

describeGates(
  async (condition, { env, workspace, web, strict }) => {
    const step = await runAction({ condition, strict, properties: `web=${web}` }, { env, cwd: workspace })
    // The log's reason, since the outputs hide the values of variables.
    return {
      ...step,
      reason: `${step.reason}\n${step.log}`,
      warnings: step.warnings.map(({ message }) => message),
    }
  },
  (_, nth) => nth % EVERY === 0,
)

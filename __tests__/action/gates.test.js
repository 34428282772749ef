import { describeGates } from '../support/gate-cases.js'
import { runAction, runCli } from '../support/run.js'

/** Each case costs a process, and all of them also run in process. */
const EVERY = 3

describeGates(
  async (condition, { env, workspace, web, strict, validate }) => {
    if (validate) {
      const args = ['--json', '--validate', '-D', `web=${web}`, '-']
      return JSON.parse((await runCli(args, { env, cwd: workspace, stdin: condition })).stdout)
    }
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

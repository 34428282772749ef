import { condition } from '../../engine/declaring/definition.js'
import { commandParts } from '../../values/system/command-input.js'

export const command = condition({
  ...commandParts,
  summary:
    'A program, run without a shell, exits with an accepted status (0 by default) and prints any expected text.',
  example: "command('kubectl', 'get', 'pod', 'web', '-o', 'jsonpath={.status.phase}', equals='Running')",
  async evaluate(input, context) {
    const { runCommand } = await import('../../values/system/run-command.js')
    const { found, printedTruth, output } = await runCommand(input, context)
    if (printedTruth === false && /^false$/i.test(output) && !context.formOf('status'))
      context.doubt(
        `${input.program} printed false, but only its status counts; add equals='true', or status=0 if that is meant`,
      )
    return found
  },
})

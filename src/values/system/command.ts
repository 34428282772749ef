import { Output } from '../../engine/model/value.js'
import type { Context } from '../../engine/declaring/context.js'
import { define, valueFunction } from '../../engine/declaring/definition.js'
import { RESOURCE } from '../../resources/kinds.js'
import { StringResource } from '../../resources/single/string.js'
import { GateError, NotYet } from '../../support/errors.js'
import { type CommandInput, commandParts } from './command-input.js'
import type { CommandRun } from './run-command.js'

class CommandOutput extends Output {
  constructor(private readonly run: CommandRun) {
    super()
  }

  get text(): string {
    const { holds, reason, evidence } = this.run.found
    if (!holds) throw new NotYet(`command ${reason}`, { evidence })
    return this.run.output
  }

  get hasFailed(): boolean {
    return !this.run.found.holds
  }

  get leftOut(): string {
    return this.run.leftOut
  }

  override truth(): boolean {
    return this.run.printedTruth ?? this.run.found.holds
  }
}

class OutputResource extends StringResource {
  override readonly isFixed = false

  constructor(
    text: string,
    private readonly program: string,
  ) {
    super(text)
  }

  override get label(): string {
    return `the output of ${this.program}`
  }

  tally(): never {
    throw new GateError("a program's output is one text; to count its lines, write count(split(command(…)))")
  }
}

const run = async (input: CommandInput, context: Context): Promise<CommandRun> =>
  (await import('./run-command.js')).runCommand(input, context, true)

export const commandOutput = valueFunction({
  ...commandParts,
  summary:
    'The standard output of a program, trimmed. A failing exit status is an error, which a wait retries. When compared with `true` or `false`, the output decides if it is such a word, and otherwise the exit status does.',
  example: "command('git', 'rev-parse', '--abbrev-ref', 'HEAD') == 'main'",
  gives: { name: 'text', kinds: ['output'] },
  async evaluate(input, context) {
    const ran = await run(input, context)
    if (!ran.found.holds) context.addNote({ note: ran.found.reason, evidence: ran.found.evidence })
    return new CommandOutput(ran)
  },
})

export const commandResource = define(RESOURCE, {
  ...commandParts,
  summary:
    'The standard output of a program, trimmed. A failing exit status is an error, which a wait retries.',
  example: "json(command('npm', 'ls', '--json')).name == 'app'",
  async evaluate(input, context) {
    const { text } = new CommandOutput(await run(input, context))
    return new OutputResource(text, input.program)
  },
})

import {
  duration,
  file,
  list,
  optional,
  required,
  text,
  textType,
} from '../../engine/declaring/attributes.js'
import { condition, part } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'

const exitStatuses = textType('statuses', (value) => {
  if (/^\s*\d+(\s*,\s*\d+)*\s*$/.test(value)) return value.split(',').map(Number)
  throw new GateError(`${quote(value)} is not a list of exit statuses such as 0 or 0,2`)
})

const arg = part({
  name: 'arg',
  summary: 'One argument, taken whole.',
  attributes: { value: required(text, 'The argument.') },
  positional: ['value'],
  evaluate: ({ value }) => value,
})

export const command = condition({
  name: 'command',
  summary: 'A program, run without a shell, ends with a good status, and perhaps prints a certain text.',
  example: "command('docker', 'inspect', '--format', '{{.State.Status}}', 'db', contains='running')",
  attributes: {
    program: required(text, 'A name on PATH, or a path.'),
    args: optional(list, 'Its arguments. Given as one named text, they are split at commas.', []),
    status: optional(exitStatuses, 'The exit statuses that pass, such as `0,2`.', [0]),
    contains: optional(text, 'A text that its standard output or standard error must hold.'),
    dir: optional(file, 'The folder to run it in, in place of the working directory.'),
    timeout: optional(duration, 'How long one run may take, after which it is killed and false.'),
  },
  positional: ['program', 'args'],
  children: { argument: many(arg, 'Further arguments.') },
  async evaluate(input, context) {
    const { checkCommand } = await import('./command-check.js')
    return checkCommand({ ...input, args: [...input.args, ...input.argument] }, context)
  },
})

import { regexText } from '../../java/regex/attribute.js'
import {
  duration,
  file,
  list,
  oneOf,
  optional,
  required,
  searchTerm,
  text,
  textType,
} from '../../engine/declaring/attributes.js'
import { type Input, part } from '../../engine/declaring/definition.js'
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

const attributes = {
  program: required(searchTerm(text), 'A name on PATH, or a path.'),
  args: optional(
    { ...list, takesCondition: true },
    'The arguments. A single text given as `args=` is split at commas.',
    [],
  ),
  status: optional(exitStatuses, 'The exit statuses that pass, such as `0,2`.', [0]),
  equals: optional(searchTerm(text), 'The text that the trimmed standard output must equal.'),
  contains: optional(searchTerm(text), 'A text that the standard output or standard error must contain.'),
  matches: optional(regexText, 'A regular expression to find in the standard output or standard error.'),
  stream: optional(
    oneOf('stdout', 'stderr', 'both'),
    'The stream that is searched and used as the value. `both` is standard output followed by standard error.',
  ),
  dir: optional(file, 'The folder to run it in, in place of the working directory.'),
  timeout: optional(
    duration,
    'The time limit for one run. After it, the program is killed and the verdict is false.',
  ),
}

const children = { argument: many(arg, 'Further arguments.') }

export type CommandInput = Input<typeof attributes, typeof children>

/** `command` is a condition, a value and a resource, and all three take the same arguments. */
export const commandParts = {
  name: 'command',
  runs: 'program' as const,
  readsFiles: false,
  attributes,
  positional: ['program' as const, 'args' as const],
  children,
}

import {
  flag,
  integer,
  optional,
  required,
  searchTerm,
  text,
  textType,
} from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { dockerName } from './name.js'

const count = textType('integer', (value, scope) => {
  const times = integer.parse(value, scope)
  if (times < 1) throw new GateError(`times is ${times}, but must be 1 or more`)
  return times
})

const TIMES_NEEDS_LOG = 'times counts the text of log, so give that too'

export const container = condition({
  name: 'container',
  summary: 'A Docker container is healthy, or is running if it has no health check.',
  example: "container('db')",
  attributes: {
    name: required(dockerName, "The container's name, ID or Compose service."),
    log: optional(searchTerm(text), 'A text that the container must have printed since it last started.'),
    times: optional(count, 'The minimum number of times that `log` must appear.'),
    done: optional(
      flag,
      'Whether the container must have exited with 0 instead. Any other exit status ends a wait.',
      false,
    ),
    project: optional(dockerName, 'The Compose project, if several projects have a service with this name.'),
  },
  positional: ['name'],
  check(call) {
    if (call.argument('times') && !call.argument('log')) call.report('bad-arguments', TIMES_NEEDS_LOG)
  },
  async evaluate(input, context) {
    if (input.times !== undefined && input.log === undefined)
      throw new GateError(TIMES_NEEDS_LOG, { attribute: 'times' })
    return (await import('./judge.js')).judgeContainer(input, context)
  },
})

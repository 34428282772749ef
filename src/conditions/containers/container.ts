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
  summary: 'A Docker container is healthy, or running where it has no health check.',
  example: "container('db')",
  attributes: {
    name: required(dockerName, 'Its name, its id, or its Compose service.'),
    log: optional(searchTerm(text), 'A text that it must have printed since it last started.'),
    times: optional(count, 'How often, at least, it must have printed `log`.'),
    done: optional(flag, 'It must have exited with 0 instead. Any other status ends a wait.', false),
    project: optional(dockerName, 'The Compose project, where several have such a service.'),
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

import { content, integer, optional, text } from '../../engine/declaring/attributes.js'
import { part, task } from '../../engine/declaring/definition.js'
import { CONDITION } from '../../engine/declaring/kinds.js'
import { maybe, one } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'

const nestedCondition = part({
  name: 'condition',
  summary: 'Contains the condition that makes `<fail>` fire.',
  children: { condition: one(CONDITION, 'The condition.') },
  evaluate: ({ condition }) => ({ verdict: condition }),
})

export const fail = task({
  name: 'fail',
  summary: 'A check that is false if it fires, which also skips all later statements.',
  example: '<fail unless="version" message="Give a version."/>',
  pure: true,
  attributes: {
    message: optional(text, 'The reason to give.', ''),
    content: content('More of the message.'),
    if: optional(text, 'Fires only if this is `true`, or names a property that is set.'),
    unless: optional(text, 'Fires only if this is not `true`, and names no property that is set.'),
    status: optional(integer, 'Has no effect: antgate sets its own exit status.'),
  },
  children: { condition: maybe(nestedCondition, 'Fires only if this holds.') },
  isCheck: () => true,
  evaluate({ message, content, if: ifValue, unless, condition }, { project }) {
    if (condition && (ifValue || unless))
      throw new GateError('<fail> takes a nested condition, or if and unless, but not both')
    const fires = condition?.verdict.holds ?? project.properties.allows(ifValue, unless)
    const guards = [ifValue && `if=${ifValue}`, unless && `unless=${unless}`].filter(Boolean).join(' and ')
    const cause = condition?.verdict.because ?? guards
    const withCause = (what: string): string => (cause ? `${what} (${cause})` : what)
    if (!fires)
      return { role: 'check', holds: true, reason: 'did not fire', because: withCause('fail did not fire') }
    const said = (message + content).trim().replace(/\s*\n\s*/g, ' ')
    const reason = said ? `fired: ${said}` : 'fired'
    return { role: 'check', holds: false, stop: true, reason, because: withCause(said || 'fail fired') }
  },
})

import { type AttributeType, list, oneOf, optional } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { filledText, nameList, ref, repo, wholeNumber } from '../../github/attributes.js'

const conclusion = oneOf(
  'success',
  'neutral',
  'skipped',
  'cancelled',
  'timed_out',
  'action_required',
  'stale',
  'failure',
  'error',
)

const conclusions: AttributeType<string[]> = {
  ...list,
  parse(value, scope) {
    const words = list.parse(value, scope)
    if (words.length === 0) throw new GateError('it is empty, so nothing could pass')
    return words.map((word) => conclusion.parse(word, scope))
  },
}

export const checks = condition({
  name: 'checks',
  summary: "A commit's check runs and statuses are all green. The job that asks is left out.",
  example: "checks(ignore='codecov/*')",
  attributes: {
    names: optional(
      nameList,
      'Only these checks, each of which must exist. `Workflow / job` names a job of one workflow.',
    ),
    pattern: optional(filledText, 'Only the checks in whose name this Java regular expression is found.'),
    ignore: optional(nameList, 'Checks or whole workflows to leave out. `*` stands for any text.'),
    allow: optional(conclusions, 'The conclusions that count as green.', ['success', 'neutral', 'skipped']),
    min: optional(wholeNumber, 'How many checks there must be at least.', 1),
    ref,
    repo,
  },
  positional: ['names'],
  evaluate: async (input, context) => (await import('./lookups.js')).judgeChecks(input, context),
})

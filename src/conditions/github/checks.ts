import { checkRegex } from '../../java/regex/attribute.js'
import { flag, optional, searchTerm } from '../../engine/declaring/attributes.js'
import { isList } from '../../engine/model/value.js'
import { condition } from '../../engine/declaring/definition.js'
import {
  nonEmptyList,
  nonEmptyText,
  nameList,
  ref,
  repo,
  wholeNumber,
  wordList,
} from '../../github/attributes.js'
import { commitNeeds, event, since } from '../../github/ci/attributes.js'

const conclusions = wordList(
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

/**
 * A text without names, as XML gives for an empty property, selects all checks. An empty argument or list is an
 * error.
 */
const names = searchTerm<string[]>({
  ...nameList,
  names: 'check',
  parse: (value, scope) => (isList(value) ? nonEmptyList : nameList).parse(value, scope),
})

export const checks = condition({
  name: 'checks',
  summary: "A commit's check runs and statuses are all green. The job that asks is left out.",
  example: "checks(ignore='codecov/*')",
  needs: commitNeeds('checks: read', 'statuses: read', 'actions: read'),
  attributes: {
    names: optional(
      names,
      'Only these checks, each of which must exist. `Workflow / job` names a job of one workflow, and `*` stands for any text.',
    ),
    pattern: optional(
      { ...nonEmptyText, name: 'regex', check: checkRegex },
      'Only the checks in whose name this Java regular expression is found.',
    ),
    ignore: optional(nameList, 'Checks or whole workflows to leave out. `*` stands for any text.'),
    allow: optional(conclusions, 'The conclusions that count as green.', ['success', 'neutral', 'skipped']),
    min: optional(
      wholeNumber,
      'How many checks there must be at least. Without `names`, skipped ones do not count.',
      1,
    ),
    failFast: optional(flag, 'Whether a failure ends a wait at once.', true),
    event,
    since,
    ref,
    repo,
  },
  positional: ['names'],
  evaluate: async (input, context) =>
    (await import('./ci/evaluate-checks.js')).evaluateChecks(input, context),
})

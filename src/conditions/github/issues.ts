import { permissions } from '../../engine/declaring/needs.js'
import { optional } from '../../engine/declaring/attributes.js'
import { nonEmptyList, nonEmptyText, repo } from '../../github/attributes.js'
import { declareCount } from './tally.js'

export const [issues, issuesCondition] = declareCount({
  name: 'issues',
  counts: 'open issues, without pull requests',
  examples: { value: "issues(label='blocker') == 0", condition: '<issues label="blocker" count="0"/>' },
  needs: permissions('issues: read'),
  attributes: {
    label: optional(
      { ...nonEmptyList, variadic: false },
      'A label that they have; or several, with commas or as a list, that they all have.',
    ),
    milestone: optional(
      nonEmptyText,
      'The title or number of their milestone; `*` for any, `none` for none.',
    ),
    repo,
  },
  positional: ['label'],
  when: 'equal',
  tally: async (input, context) => (await import('./records/tallies.js')).tallyIssues(input, context),
})

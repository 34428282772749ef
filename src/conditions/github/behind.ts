import { permissions } from '../../engine/declaring/needs.js'
import { optional } from '../../engine/declaring/attributes.js'
import { ref, refName, repo } from '../../github/attributes.js'
import { declareCount } from './tally.js'

export const [behind, behindCondition] = declareCount({
  name: 'behind',
  counts: 'commits that a base has and the current commit lacks',
  examples: { value: "behind('main') == 0", condition: '<behind base="main" count="0"/>' },
  needs: permissions('contents: read'),
  attributes: {
    base: optional(
      refName,
      "A branch, tag or commit. The default is the pull request's base, else the default branch.",
    ),
    ref,
    repo,
  },
  positional: ['base'],
  when: 'equal',
  tally: async (input, context) => (await import('./records/tallies.js')).tallyBehind(input, context),
})

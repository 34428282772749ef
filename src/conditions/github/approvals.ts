import { permissions } from '../../engine/declaring/needs.js'
import { flag, optional, searchTerm } from '../../engine/declaring/attributes.js'
import { nameList, pr, repo } from '../../github/attributes.js'
import { declareCount } from './tally.js'

export const [approvals, approvalsCondition] = declareCount({
  name: 'approvals',
  counts: 'reviewers whose latest decision on the pull request is an approval',
  examples: { value: 'approvals() >= 2', condition: '<approvals count="2"/>' },
  needs: permissions('pull-requests: read'),
  attributes: {
    from: optional(searchTerm(nameList), 'Counts only these logins.'),
    current: optional(flag, "Whether only approvals of the pull request's newest commit count.", false),
    pr,
    repo,
  },
  positional: [],
  when: 'ge',
  tally: async (input, context) => (await import('./records/tallies.js')).tallyApprovals(input, context),
})

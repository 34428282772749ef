import { record } from '../../engine/model/fields.js'
import { listOf, recordOf, TEXT, TRUTH } from '../../engine/model/types.js'
import { oneOf } from '../../engine/checking/contexts.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { permissions } from '../../engine/declaring/needs.js'
import { DECISIONS, pr, repo } from '../../github/attributes.js'
import { listSome } from '../../support/wording.js'

export const reviews = valueFunction({
  name: 'reviews',
  summary:
    "Each reviewer's latest decision on the pull request. `user` is the login, `state` is `APPROVED`, `CHANGES_REQUESTED` or `DISMISSED`, and `current` says whether it was made on the newest commit.",
  example: "'CHANGES_REQUESTED' not in reviews().*.state",
  gives: listOf(
    recordOf('review', { user: TEXT, state: { ...oneOf(...DECISIONS), ...TEXT }, current: TRUTH }),
  ),
  needs: permissions('pull-requests: read'),
  attributes: { pr, repo },
  async evaluate(input, context) {
    const { Repository } = await import('../../github/repository/repository.js')
    const { readDecisions } = await import('../../github/records/pull-requests.js')
    const { number, decisions, link } = await readDecisions(
      await Repository.open(input.repo, context),
      input.pr,
      true,
    )
    const descriptions = decisions.map(
      ({ user, state, current }) => `${state} by ${user}${current ? '' : ' on an earlier commit'}`,
    )
    context.addNote({
      note: `#${number} has ${listSome(descriptions) || 'no reviews that decide'}`,
      links: [link],
    })
    return decisions.map((decision) => record({ ...decision }))
  },
})

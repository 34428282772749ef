import { listOf, TEXT } from '../../engine/model/types.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { labelNeeds, pr, repo } from '../../github/attributes.js'
import { listSome, quote } from '../../support/wording.js'

export const labels = valueFunction({
  name: 'labels',
  summary: 'The labels that the pull request or issue has now, as a list.',
  example: 'count(labels()) > 0',
  gives: listOf(TEXT),
  needs: labelNeeds,
  attributes: { pr, repo },
  async evaluate(input, context) {
    const { Repository } = await import('../../github/repository/repository.js')
    const { readLabels } = await import('../../github/records/pull-requests.js')
    const found = await readLabels(await Repository.open(input.repo, context), input.pr)
    context.addNote(
      found
        ? {
            note: `${found.owner} has ${listSome(found.names.map(quote)) || 'no labels'}`,
            links: [found.link],
          }
        : { note: 'the commit has no pull request' },
    )
    return found?.names ?? []
  },
})

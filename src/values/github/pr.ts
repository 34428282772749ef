import { orAbsent } from '../../engine/model/types.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { permissions } from '../../engine/declaring/needs.js'
import { pr, repo } from '../../github/attributes.js'
import { withNote } from './found.js'

export const pullRequest = valueFunction({
  name: 'pr',
  summary:
    'The pull request as it is now, with the fields of `github.event.pull_request`; absent where the commit has none.',
  example: "not pr().draft and startsWith(pr().title, 'fix: ')",
  gives: orAbsent({
    name: 'pull request',
    kinds: ['record'],
    eventPath: ['pull_request'],
    fetched: 'pull request',
  }),
  needs: permissions('pull-requests: read'),
  attributes: { pr, repo },
  positional: ['pr'],
  async evaluate(input, context) {
    const { Repository } = await import('../../github/repository/repository.js')
    const { readPull } = await import('../../github/records/pull-requests.js')
    const repository = await Repository.open(input.repo, context)
    const pull = await readPull(repository, input.pr)
    if (!pull?.number) return withNote(undefined, { note: 'the commit has no pull request' }, context)
    const link = repository.link(`#${pull.number}`, 'pull', pull.number)
    return withNote(pull, { note: `of pull request #${pull.number}`, links: [link] }, context)
  },
})

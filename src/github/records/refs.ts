import type { Context } from '../../engine/declaring/context.js'
import type { Finding } from '../../engine/answers/explanation.js'
import { plural, quote } from '../../support/wording.js'
import { type Comparison, ROUTES } from '../api/routes.js'
import { commitOf, defaultBranch, eventOf, fetchPull, pullOfEvent, showCommit } from '../repository/event.js'
import { Repository, unlessMissing } from '../repository/repository.js'
import type { Tally } from './tally.js'

export const shortTagName = (name: string): string => name.replace(/^refs\/tags\//, '')

export async function judgeTag(input: { name: string; repo?: string }, context: Context): Promise<Finding> {
  const repository = await Repository.open(input.repo, context)
  const name = shortTagName(input.name)
  const found = await repository.get(ROUTES.gitRef, { ref: `tags/${name}` }, 'such tag').catch(unlessMissing)
  const holds = found?.ref === `refs/tags/${name}`
  return {
    holds,
    reason: `${quote(name)} ${holds ? 'exists' : 'does not exist'} in ${repository.name}`,
    links: holds ? [repository.link(name, 'releases/tag', name)] : undefined,
  }
}

/** The first page holds all the files that GitHub lists; only the commits, which are not read, have more pages. */
export const compare = (repository: Repository, base: string, head: string): Promise<Comparison> =>
  repository.get(
    ROUTES.comparison,
    { basehead: `${base}...${head}`, per_page: 1 },
    `${showCommit(base)} and ${showCommit(head)} with a common history`,
  )

async function defaultBase(repository: Repository): Promise<string> {
  const event = eventOf(repository)
  const number = pullOfEvent(event)
  if (number === undefined) return defaultBranch(repository)
  return event.pull_request?.base?.ref ?? (await fetchPull(repository, number)).base.ref
}

export async function tallyBehind(
  input: { base?: string; ref?: string; repo?: string },
  context: Context,
): Promise<Tally> {
  const repository = await Repository.open(input.repo, context)
  const base = input.base ?? (await defaultBase(repository))
  const head = await commitOf(repository, input.ref)
  const { behind_by: count } = await compare(repository, base, head)
  return {
    count,
    note: `${plural(count, 'commit')} on ${showCommit(base)} that ${showCommit(head)} lacks`,
    links:
      count > 0 ? [repository.link(plural(count, 'missing commit'), 'compare', `${head}...${base}`)] : [],
  }
}

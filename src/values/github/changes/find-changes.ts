import type { Citation } from '../../../engine/answers/explanation.js'
import type { Context } from '../../../engine/declaring/context.js'
import { type Change, GitCannotTell } from '../../../git/checkout.js'
import { isTrial } from '../../../git/trial.js'
import { splitItems } from '../../../github/attributes.js'
import { type Listing, listFromApi } from '../../../github/changes/from-api.js'
import { listFromGit } from '../../../github/changes/from-git.js'
import { type Range, rangeOfEvent, rangeSince, sinceBase } from '../../../github/changes/range.js'
import { showCommit } from '../../../github/repository/event.js'
import { Repository } from '../../../github/repository/repository.js'
import { GateError } from '../../../support/errors.js'
import { listSome, plural, quote } from '../../../support/wording.js'
import { ChangeFilter } from './change-filter.js'

interface Wanted {
  patterns?: string[]
  status?: Change['status'][]
  base?: string
  ref?: string
  repo?: string
}

interface Matched {
  range: Range
  listing: Listing
  matching: string[]
}

export interface Changes extends Citation {
  matching: string[]
  /** They are the event's own, so no later attempt would find others. */
  isFixed: boolean
}

async function match(
  wanted: Wanted,
  filter: ChangeFilter,
  context: Context,
  need: 'any' | 'all',
): Promise<Matched> {
  const { base, ref, repo } = wanted
  const { env } = context.project.run
  const findsRenames = wanted.status !== undefined
  const among = async (range: Range, listing: Listing): Promise<Matched> => ({
    range,
    listing,
    matching: await filter.pathsAmong(listing.changes, need),
  })
  // Outside a workflow the commit may not be on GitHub, and git needs neither a token nor the network.
  if (!(env.GITHUB_ACTIONS || env.GITHUB_SHA || env.GITHUB_EVENT_PATH) && repo === undefined) {
    const range = sinceBase(base ?? 'origin/HEAD', ref ?? 'HEAD')
    const local = await listFromGit(range, context, { findsRenames })
    if (!(local instanceof GitCannotTell)) return among(range, local)
  }

  const repository = await Repository.open(repo, context)
  const range = await (base === undefined ? rangeOfEvent(repository) : rangeSince(repository, base, ref))
  if (isTrial(env) && repository.isCurrent) {
    const local = await listFromGit(range, context, { findsRenames })
    if (!(local instanceof GitCannotTell)) return among(range, local)
    if (!context.project.run.github.token)
      throw new GateError(`the changes ${range.description} are not known: ${local.message}`)
  }
  const found = await among(range, await listFromApi(repository, range))
  const { gap, link, mergeBase } = found.listing
  if (!gap || (need === 'any' && found.matching.length > 0)) return found

  if (!repository.isCurrent) throw new GateError(`${gap}, so the changes ${range.description} are not known`)
  const whole = await listFromGit(range, context, { findsRenames, mergeBase })
  if (!(whole instanceof GitCannotTell)) return among(range, { ...whole, link })
  throw new GateError(
    `the changes ${range.description} are not known: ${gap}, and ${whole.message}; check out the repository with fetch-depth: 0`,
  )
}

/** `need` says whether any matching file will do, or all of them are wanted. */
export async function findChanges(wanted: Wanted, context: Context, need: 'any' | 'all'): Promise<Changes> {
  const { base, ref, status } = wanted
  if (ref !== undefined && base === undefined)
    throw new GateError(`${context.element.name} needs base= beside ref=`)
  const patterns = wanted.patterns?.flatMap(splitItems) ?? []
  const filter = await ChangeFilter.compile(patterns, status, context)
  const { range, listing, matching } = await match(wanted, filter, context, need)
  const { changes, gap, link, hasNoCommits } = listing

  if (base !== undefined && range.kind === 'branch' && range.base === base && hasNoCommits)
    context.doubt(
      `base ${showCommit(base)} already holds this commit, so nothing was compared; give an earlier one, such as base=previousRelease(), or ask first whether there is anything new`,
      { eitherWay: true },
    )
  if (matching.length === 0) await filter.doubtNearMisses(changes)

  const shown = (listSome(patterns.map(quote)) || "'**'") + (status ? `, as ${status.join(' or ')},` : '')
  const count = new Set(changes.flatMap(({ path, from = path }) => [path, from])).size
  const all = `${gap ? 'at least ' : ''}${plural(count, 'changed file')} ${range.description}`
  const note =
    matching.length > 0
      ? `${shown} matches ${matching.length} of ${all}: ${listSome(matching.map(quote), 3)}`
      : `${shown} matches none of ${all}`
  return { matching, note, links: link && [link], isFixed: base === undefined && range.head !== 'HEAD' }
}

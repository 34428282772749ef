import type { Context } from '../../../engine/declaring/context.js'
import type { Finding } from '../../../engine/answers/explanation.js'
import { GateError } from '../../../support/errors.js'
import { pauseIfBusy } from '../../../support/timers.js'
import { listSome, plural, quote } from '../../../support/wording.js'
import { splitItems } from '../../../github/attributes.js'
import { commitOf } from '../../../github/repository/event.js'
import { Repository } from '../../../github/repository/repository.js'
import { type Listing, listFromApi } from '../../../github/changes/from-api.js'
import { listFromGit } from '../../../github/changes/from-git.js'
import { compilePathFilter } from './path-filter.js'
import { type Range, rangeOfEvent, sinceBase } from '../../../github/changes/range.js'

interface Wanted {
  patterns?: string[]
  base?: string
  ref?: string
  repo?: string
}

const PATHS_PER_TURN = 2000

async function judge(
  { paths, link, gap }: Listing,
  range: Range,
  patterns: string[],
  signal: AbortSignal,
): Promise<Finding> {
  const isWanted = compilePathFilter(patterns)
  const all = [...new Set(paths)]
  const matching: string[] = []
  for (let start = 0; start < all.length; start += PATHS_PER_TURN) {
    matching.push(...all.slice(start, start + PATHS_PER_TURN).filter(isWanted))
    await pauseIfBusy(signal)
  }
  const holds = matching.length > 0
  const shown = listSome(patterns.map(quote)) || "'**'"
  const among = `${gap ? 'at least ' : ''}${plural(all.length, 'changed file')} ${range.description}`
  const reason = holds
    ? `${shown} matches ${matching.length} of ${among}: ${listSome(matching.map(quote), 3)}`
    : `${shown} matches none of ${among}`
  return { holds, reason, links: link && [link] }
}

/** Outside a workflow the commit may not be on GitHub, and git needs neither a token nor the network. */
async function judgeLocally(
  { base, ref, repo }: Wanted,
  patterns: string[],
  context: Context,
): Promise<Finding | undefined> {
  const { env } = context.project.run
  if (env.GITHUB_ACTIONS || env.GITHUB_SHA || env.GITHUB_EVENT_PATH || repo !== undefined) return undefined
  const range = sinceBase(base ?? 'origin/HEAD', ref ?? 'HEAD')
  const paths = await listFromGit(range, context)
  return Array.isArray(paths) ? judge({ paths }, range, patterns, context.signal) : undefined
}

export async function judgeChanges(wanted: Wanted, context: Context): Promise<Finding> {
  const { base, ref, repo } = wanted
  const patterns = wanted.patterns?.flatMap(splitItems) ?? []
  if (wanted.patterns && (patterns.length === 0 || patterns.includes('!')))
    throw new GateError('changed patterns: it is empty; is a variable not set?', { attribute: 'patterns' })
  if (ref !== undefined && base === undefined) throw new GateError('changed needs base= beside ref=')
  const local = await judgeLocally(wanted, patterns, context)
  if (local) return local

  const repository = await Repository.open(repo, context)
  const range =
    base === undefined ? await rangeOfEvent(repository) : sinceBase(base, await commitOf(repository, ref))
  const final = base === undefined
  const listing = await listFromApi(repository, range)
  const found = await judge(listing, range, patterns, context.signal)
  if (found.holds || !listing.gap) return { ...found, final }

  if (!repository.isCurrent)
    throw new GateError(`${listing.gap}, so the changes ${range.description} are not known`)
  const paths = await listFromGit(range, context, listing.mergeBase)
  if (Array.isArray(paths))
    return { ...(await judge({ paths, link: listing.link }, range, patterns, context.signal)), final }
  throw new GateError(
    `the changes ${range.description} are not known: ${listing.gap}, and ${paths.message}; check out the repository with fetch-depth: 0`,
  )
}

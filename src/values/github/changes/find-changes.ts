import type { ReasonNote } from '../../../engine/model/explanation.js'
import type { Context } from '../../../engine/declaring/context.js'
import type { Change } from '../../../git/changes.js'
import { GitCannotTell } from '../../../git/checkout.js'
import { isTrial } from '../../../git/trial.js'
import { splitItems } from '../../../github/attributes.js'
import { type Listing, listEventFromApi, listFromApi } from '../../../github/changes/from-api.js'
import { listFromGit } from '../../../github/changes/from-git.js'
import { type Range, rangeOfEvent, rangeSince, sinceBase } from '../../../github/changes/range.js'
import { showCommit } from '../../../github/repository/event.js'
import { Repository } from '../../../github/repository/repository.js'
import { GateError, NotYet } from '../../../support/errors.js'
import { listSome, plural, quote } from '../../../support/wording.js'
import { ChangeFilter } from './change-filter.js'
import { expandSubmodules } from './submodules.js'

/** What the caller needs: any one matching file, all of them, or their line counts too. */
type Need = 'any' | 'all' | 'lines'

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
  /** The submodules in `matching` whose files are unknown. They match because any of their files may have changed. */
  unexpanded: string[]
}

export interface Changes extends ReasonNote {
  matching: string[]
  lines: number
  /** The changes are those of the event, so no later attempt would find others. */
  isFixed: boolean
}

function changesOf({ listing, matching }: Matched): Change[] {
  const paths = new Set(matching)
  return listing.changes.filter(({ path, from = path }) => paths.has(path) || paths.has(from))
}

const linesIn = (changes: Change[]): number => changes.reduce((sum, { lines = 0 }) => sum + lines, 0)

/**
 * GitHub reports 0 lines for a binary file, and also for a diff that is too large. Only a total distinguishes the
 * two.
 */
function gapInLines(found: Matched): { gap: string; mayBeBinary: boolean } | undefined {
  const { changes, lines: total } = found.listing
  if (total !== undefined && linesIn(changes) >= total) return undefined
  const matched = changesOf(found)
  const file = matched.find(({ lines }) => lines === undefined) ?? matched.find(({ lines }) => lines === 0)
  const mayBeBinary = file?.lines === 0 && total === undefined
  return file && { gap: `GitHub does not count the lines of ${quote(file.path)}`, mayBeBinary }
}

async function match(wanted: Wanted, filter: ChangeFilter, context: Context, need: Need): Promise<Matched> {
  const { base, ref, repo } = wanted
  const { env } = context.project.run
  const detail = need === 'lines' ? need : wanted.status ? 'renames' : 'names'
  async function matchIn(range: Range, listing: Listing): Promise<Matched> {
    const expanded = await expandSubmodules(listing.changes, filter, detail, context)
    const unexpanded = expanded.unexpanded.map(({ path }) => path)
    const matching = await filter.pathsAmong(expanded.changes, need === 'all' ? need : 'any')
    return {
      range,
      listing: { ...listing, changes: expanded.changes },
      matching: [...unexpanded, ...matching],
      unexpanded,
    }
  }
  // Outside a workflow the commit may not be on GitHub, and git needs neither a token nor the network.
  if (!(env.GITHUB_ACTIONS || env.GITHUB_SHA || env.GITHUB_EVENT_PATH) && repo === undefined) {
    const range = sinceBase(base ?? 'origin/HEAD', ref ?? 'HEAD')
    const local = await listFromGit(range, context, { detail })
    if (!(local instanceof GitCannotTell)) return matchIn(range, local)
  }

  const repository = await Repository.open(repo, context)
  const range = await (base === undefined ? rangeOfEvent(repository) : rangeSince(repository, base, ref))
  if (isTrial(env) && repository.isCurrent) {
    const local = await listFromGit(range, context, { detail })
    if (!(local instanceof GitCannotTell)) return matchIn(range, local)
    if (!context.project.run.github.token)
      throw new GateError(`the changes ${range.description} are not known: ${local.message}`)
  }
  const list = base === undefined ? listEventFromApi : listFromApi
  const found = await matchIn(range, await list(repository, range, need === 'lines'))
  const { link, mergeBase, retry } = found.listing
  const uncounted = need === 'lines' && !found.listing.gap ? gapInLines(found) : undefined
  const gap = found.listing.gap ?? uncounted?.gap
  if (!gap || (need === 'any' && found.matching.length > 0)) return found

  const whole = repository.isCurrent ? await listFromGit(range, context, { detail, mergeBase }) : undefined
  if (whole && !(whole instanceof GitCannotTell)) return matchIn(range, { ...whole, link })
  if (uncounted?.mayBeBinary) {
    const suspect = found.listing.mayBeTooLarge?.find((path) => found.matching.includes(path))
    if (suspect)
      context.doubt(
        `GitHub counts no lines in ${quote(suspect)}, whose diff may be too large; check out the repository with fetch-depth: 0, or if the file is binary, leave it out with ${quote(`!${suspect}`)}`,
      )
    return found
  }
  throw new (retry ? NotYet : GateError)(
    whole
      ? `the changes ${range.description} are not known: ${gap}, and ${whole.message}; check out the repository with fetch-depth: 0`
      : `${gap}, so the changes ${range.description} are not known`,
  )
}

export async function findChanges(wanted: Wanted, context: Context, need: Need): Promise<Changes> {
  const { base, ref, status } = wanted
  if (ref !== undefined && base === undefined)
    throw new GateError(`${context.element.name} needs base= beside ref=`)
  const patterns = wanted.patterns?.flatMap(splitItems) ?? []
  const filter = await ChangeFilter.compile(patterns, status, context)
  const found = await match(wanted, filter, context, need)
  const { range, listing, matching, unexpanded } = found
  const { changes, gap, link, hasNoCommits } = listing
  if (need === 'lines' && unexpanded[0])
    throw new GateError(
      `the lines in the submodule ${quote(unexpanded[0])} are not known; check it out with fetch-depth: 0, or leave it out with ${quote(`!${unexpanded[0]}`)}`,
    )

  if (base !== undefined && range.kind === 'branch' && range.base === base && hasNoCommits)
    context.doubt(
      `base ${showCommit(base)} already holds this commit, so nothing was compared; give an earlier one, such as base=previousRelease(), or ask first whether there is anything new`,
      { evenIfFalse: true },
    )
  if (matching.length === 0) await filter.doubtNearMisses(changes)

  const shown = (listSome(patterns.map(quote)) || "'**'") + (status ? `, as ${status.join(' or ')},` : '')
  const count = new Set(changes.flatMap(({ path, from = path }) => [path, from])).size
  const all = `${gap ? 'at least ' : ''}${plural(count, 'changed file')} ${range.description}`
  const counted =
    need === 'lines' ? changesOf(found).sort((a, b) => (b.lines ?? 0) - (a.lines ?? 0)) : undefined
  const lines = linesIn(counted ?? [])
  const names =
    counted?.map((change) => `${quote(change.path)} (${change.lines})`) ??
    matching.map(
      (path) =>
        quote(path) + (unexpanded.includes(path) ? ' (a submodule, in which any file may differ)' : ''),
    )
  const inAll = counted ? `, with ${plural(lines, 'line')}` : ''
  const note =
    matching.length > 0
      ? `${shown} matches ${matching.length} of ${all}${inAll}: ${listSome(names, 3)}`
      : `${shown} matches none of ${all}`
  return {
    matching,
    lines,
    note,
    links: link && [link],
    isFixed: base === undefined && range.head !== 'HEAD',
  }
}

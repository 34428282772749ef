import type { Link } from '../../engine/model/explanation.js'
import type { Change } from '../../git/changes.js'
import { GateError } from '../../support/errors.js'
import { type ChangedFile, ROUTES } from '../api/routes.js'
import { isRefName } from '../attributes.js'
import { compare } from '../records/refs.js'
import { showCommit } from '../repository/event.js'
import { Missing, type Repository, unlessMissing } from '../repository/repository.js'
import { withoutRemote } from '../repository/sources.js'
import { type Range, sinceBase, rangeToBranch } from './range.js'

const MAX_PULL_FILES = 3000
const MAX_COMPARED_FILES = 300
const EMPTY_BLOB = 'e69de29bb2d1d6434b8b29ae775ad8c2e48c5391'
const BINARY_NAME =
  /\.(png|jpe?g|gif|webp|avif|ico|icns|bmp|tiff?|psd|woff2?|[ot]tf|eot|pdf|docx?|xlsx?|pptx?|zip|t?gz|bz2|xz|zst|7z|tar|[jwa]ar|whl|class|pyc|wasm|exe|dll|so|dylib|bin|lockb|sqlite|mp[34]|mov|webm|wav|ogg)$/i

export interface Listing {
  changes: Change[]
  /** The reason why the list may be incomplete. */
  gap?: string
  /** Whether a retry may give the complete list. */
  retry?: boolean
  /** The total of changed lines in all files, if GitHub reports it. */
  lines?: number
  /** The files with 0 lines whose diff may be too large for GitHub, where no total can show that. */
  mayBeTooLarge?: string[]
  /** The commit that the changes start from. With it, git needs no history to compute the diff. */
  mergeBase?: string
  /** The base already contains the head, so there was nothing to compare. */
  hasNoCommits?: boolean
  link?: Link
}

const linesOf = ({
  additions,
  deletions,
}: Pick<ChangedFile, 'additions' | 'deletions'>): number | undefined =>
  typeof additions === 'number' ? additions + (deletions ?? 0) : undefined

/** Only the patch distinguishes a submodule from a file. */
function submoduleOf(patch: string): Change['submodule'] {
  const [found, before, after] =
    /^@@.*@@(?:\n-Subproject commit ([\da-f]+))?(?:\n\+Subproject commit ([\da-f]+))?\n?$/.exec(patch) ?? []
  return found ? { before, after } : undefined
}

/** A copy does not change its source file, so it counts as added. Gitea writes `deleted` for `removed`. */
function changeOf(file: ChangedFile): Change {
  const { filename: path, status, previous_filename: from } = file
  const change = { path, lines: linesOf(file), submodule: submoduleOf(file.patch ?? '') }
  if (status === 'added' || status === 'copied') return { ...change, status: 'added' }
  if (status === 'removed' || status === 'deleted') return { ...change, status: 'deleted' }
  return from && from !== path ? { ...change, status: 'renamed', from } : { ...change, status: 'modified' }
}

/**
 * GitHub links each file at the pull request's current head, or a deleted file at the base. The last file is on
 * the last page that was read, so its link shows that no push came in between.
 */
function areListedAt(files: ChangedFile[], head: string): boolean {
  const isAtHead = (file?: ChangedFile): boolean =>
    /\/blob\/([\da-f]+)\//.exec(file?.blob_url ?? '')?.[1] === head
  return isAtHead(files.at(-1)) && files.every((file) => file.status === 'removed' || isAtHead(file))
}

async function listPull(
  repository: Repository,
  range: Range & { kind: 'pull' },
  withLines: boolean,
): Promise<Listing> {
  const { number, target, base, head, expectedFiles, description } = range
  const asked = [{ pull_number: number }, `pull request #${number}`] as const
  const files = await repository.list(ROUTES.pullFiles, ...asked)
  const isConfirmed = !withLines && files.length === expectedFiles && areListedAt(files, head)
  // The files are those of the newest head. The head is read after them, so that a push in between is noticed.
  const now = isConfirmed ? undefined : await repository.get(ROUTES.pullState, ...asked).catch(unlessMissing)
  if (head && now && now.head.sha !== head) {
    const listing = await listFromApi(repository, rangeToBranch(target, base, head, description))
    return { ...listing, gap: listing.gap && `it has moved on from ${showCommit(head)}, ${listing.gap}` }
  }
  // A list that is shorter than the event's count is still complete if the pull request has shrunk since.
  const isCut =
    files.length >= MAX_PULL_FILES || files.length < Math.min(expectedFiles, now?.changed_files ?? Infinity)
  return {
    changes: files.map(changeOf),
    gap: isCut ? `GitHub lists only ${files.length} of the files` : undefined,
    lines: now && linesOf(now),
    link: repository.link(`Files of #${number}`, 'pull', number, 'files'),
  }
}

/** A file also has 0 lines if it is binary or empty, or if only its name or its mode has changed. */
function mayBeTooLarge(file: ChangedFile): boolean {
  const isEmpty = file.status !== 'modified' && file.sha === EMPTY_BLOB
  const isUnedited = ['renamed', 'copied', 'changed', 'unchanged'].includes(file.status)
  return linesOf(file) === 0 && !isEmpty && !isUnedited && !BINARY_NAME.test(file.filename)
}

async function listComparison(
  repository: Repository,
  base: string,
  head: string,
): Promise<Listing & { isBehind: boolean }> {
  const { files, status, behind_by, merge_base_commit, html_url } = await compare(repository, base, head)
  return {
    changes: files?.map(changeOf) ?? [],
    gap:
      !files || files.length >= MAX_COMPARED_FILES
        ? `GitHub lists only ${files?.length ?? 0} of the files`
        : undefined,
    mayBeTooLarge: files?.filter(mayBeTooLarge).map(({ filename }) => filename),
    mergeBase: merge_base_commit.sha,
    hasNoCommits: status === 'identical' || merge_base_commit.sha === head,
    link: { title: 'The changes', url: html_url },
    isBehind: behind_by > 0,
  }
}

/** For each path that changes: whether a file was there before, and whether one is there after. */
const presenceIn = (changes: Change[]): Map<string, [boolean, boolean]> =>
  new Map([
    ...changes.flatMap(({ from }): [string, [boolean, boolean]][] => (from ? [[from, [true, false]]] : [])),
    ...changes.map(({ path, status }): [string, [boolean, boolean]] => [
      path,
      [status === 'modified' || status === 'deleted', status !== 'deleted'],
    ]),
  ])

/** A forced push undoes the `dropped` changes and applies the `added` changes. Both start at the merge base. */
function combineForcedPush(dropped: Change[], added: Change[]): Change[] {
  const undone = presenceIn(dropped)
  const isApart = ({ path, from = path }: Change): boolean => !undone.has(path) && !undone.has(from)
  const redone = presenceIn(added.filter((change) => !isApart(change)))
  const submodules = new Set([...dropped, ...added].flatMap(({ path, submodule }) => (submodule ? path : [])))
  const overlapping = [...new Map([...undone, ...redone])].flatMap(([path, [atStart]]): Change[] => {
    const [was, is] = [undone.get(path)?.[1] ?? atStart, redone.get(path)?.[1] ?? atStart]
    const submodule = submodules.has(path) ? {} : undefined
    return was || is ? [{ path, status: was ? (is ? 'modified' : 'deleted') : 'added', submodule }] : []
  })
  return [...added.filter(isApart), ...overlapping]
}

async function listPush(repository: Repository, before: string, after: string): Promise<Listing> {
  const added = await listComparison(repository, before, after)
  if (!added.isBehind) return added
  const dropped = await listComparison(repository, after, before)
  return {
    ...added,
    changes: combineForcedPush(dropped.changes, added.changes),
    gap: added.gap ?? dropped.gap,
  }
}

async function listEverything(repository: Repository, head: string): Promise<Listing> {
  const { tree, truncated } = await repository.get(
    ROUTES.tree,
    { tree_sha: head, recursive: 1 },
    `commit ${showCommit(head)}`,
  )
  const changes = tree
    .filter(({ type }) => type !== 'tree')
    .map(({ path, type }): Change => ({
      path,
      status: 'added',
      submodule: type === 'commit' ? {} : undefined,
    }))
  return { changes, gap: truncated ? `GitHub lists only ${changes.length} of the files` : undefined }
}

async function listRange(repository: Repository, range: Range, withLines = false): Promise<Listing> {
  if (range.kind === 'pull') return listPull(repository, range, withLines)
  if (range.kind === 'everything') return listEverything(repository, range.head)
  if (range.base === range.head) return { changes: [], hasNoCommits: true }
  const base = withoutRemote(range.base)
  if (!isRefName(base) || base === 'HEAD')
    return { changes: [], gap: `GitHub cannot read ${showCommit(range.base)}` }
  const earlier = range.kind === 'branch' && range.earlierBase
  const sinceEarlier = earlier && sinceBase(earlier, range.head)
  try {
    const listing = await (range.kind === 'push' ? listPush : listComparison)(repository, base, range.head)
    return sinceEarlier && listing.hasNoCommits ? listRange(repository, sinceEarlier) : listing
  } catch (error) {
    if (!(error instanceof Missing)) throw error
    if (range.kind === 'branch' && /no common ancestor/i.test(error.apiMessage))
      return listEverything(repository, range.head)
    if (sinceEarlier) return listRange(repository, sinceEarlier)
    return {
      changes: [],
      gap: `GitHub cannot compare ${showCommit(range.base)} with ${showCommit(range.head)}`,
    }
  }
}

/** An error from GitHub, such as for a diff that is too large, becomes a `gap`, so that the caller can try git. */
export const listFromApi = (repository: Repository, range: Range, withLines = false): Promise<Listing> =>
  listRange(repository, range, withLines).catch((error: unknown) => {
    if (!(error instanceof GateError)) throw error
    return { changes: [], gap: error.message, retry: error.retry }
  })

const eventListings = (): Map<string, Promise<Listing>> => new Map()

/** The event's own changes are fixed, so all entries and attempts share one listing, unless it failed for now. */
export async function listEventFromApi(
  repository: Repository,
  range: Range,
  withLines: boolean,
): Promise<Listing> {
  const listings = repository.context.project.run.store.get(eventListings)
  const key = JSON.stringify([repository.name, range, withLines])
  // An earlier listing rejects if its own attempt was aborted.
  const earlier = listings.has(key) && (await listings.get(key)?.catch(() => undefined))
  if (earlier && !earlier.retry) return earlier
  const listing = listFromApi(repository, range, withLines)
  listings.set(key, listing)
  return listing
}

import type { Link } from '../../engine/answers/explanation.js'
import type { Change } from '../../git/checkout.js'
import { type ChangedFile, ROUTES } from '../api/routes.js'
import { isRefName } from '../attributes.js'
import { compare } from '../records/refs.js'
import { fetchPull, showCommit } from '../repository/event.js'
import { Missing, type Repository, Unanswerable } from '../repository/repository.js'
import type { Range } from './range.js'

const MOST_PULL_FILES = 3000
const MOST_COMPARED_FILES = 300

export interface Listing {
  changes: Change[]
  /** Why there may be more changes than these. */
  gap?: string
  /** The commit that the changes start from, which spares git the history. */
  mergeBase?: string
  /** The base already holds the head, so nothing could have been found. */
  hasNoCommits?: boolean
  link?: Link
}

/** A copy leaves its source alone. `deleted` is Gitea's word. */
function changeOf({ filename: path, status, previous_filename: from }: ChangedFile): Change {
  if (status === 'added' || status === 'copied') return { path, status: 'added' }
  if (status === 'removed' || status === 'deleted') return { path, status: 'deleted' }
  return from && from !== path ? { path, status: 'renamed', from } : { path, status: 'modified' }
}

async function listPull(repository: Repository, number: number, expectedFiles: number): Promise<Listing> {
  const files = await repository.list(ROUTES.pullFiles, { pull_number: number }, `pull request #${number}`)
  // Fewer files than the event told of are all there are, if the pull request has shrunk since.
  const isCut =
    files.length >= MOST_PULL_FILES ||
    (files.length < expectedFiles &&
      files.length < ((await fetchPull(repository, number)).changed_files ?? Infinity))
  return {
    changes: files.map(changeOf),
    gap: isCut ? `GitHub lists only ${files.length} of the files` : undefined,
    link: repository.link(`Files of #${number}`, 'pull', number, 'files'),
  }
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
      !files || files.length >= MOST_COMPARED_FILES
        ? `GitHub lists only ${files?.length ?? 0} of the files`
        : undefined,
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

/** What a forced push does: it undoes the `dropped` changes, and makes the `added` ones from the same start. */
function replacing(dropped: Change[], added: Change[]): Change[] {
  const undone = presenceIn(dropped)
  const isApart = ({ path, from = path }: Change): boolean => !undone.has(path) && !undone.has(from)
  const redone = presenceIn(added.filter((change) => !isApart(change)))
  const entangled = [...new Map([...undone, ...redone])].flatMap(([path, [atStart]]): Change[] => {
    const [was, is] = [undone.get(path)?.[1] ?? atStart, redone.get(path)?.[1] ?? atStart]
    return was || is ? [{ path, status: was ? (is ? 'modified' : 'deleted') : 'added' }] : []
  })
  return [...added.filter(isApart), ...entangled]
}

async function listPush(repository: Repository, before: string, after: string): Promise<Listing> {
  const added = await listComparison(repository, before, after)
  if (!added.isBehind) return added
  const dropped = await listComparison(repository, after, before)
  return { ...added, changes: replacing(dropped.changes, added.changes), gap: added.gap ?? dropped.gap }
}

async function listEverything(repository: Repository, head: string): Promise<Listing> {
  const { tree, truncated } = await repository.get(
    ROUTES.tree,
    { tree_sha: head, recursive: 1 },
    `commit ${showCommit(head)}`,
  )
  const changes = tree
    .filter(({ type }) => type !== 'tree')
    .map(({ path }): Change => ({ path, status: 'added' }))
  return { changes, gap: truncated ? `GitHub lists only ${changes.length} of the files` : undefined }
}

async function listRange(repository: Repository, range: Range): Promise<Listing> {
  if (range.kind === 'pull') return listPull(repository, range.number, range.expectedFiles)
  if (range.kind === 'everything') return listEverything(repository, range.head)
  if (range.base === range.head) return { changes: [], hasNoCommits: true }
  if (!isRefName(range.base) || range.base === 'HEAD')
    return { changes: [], gap: `GitHub cannot read ${showCommit(range.base)}` }
  try {
    return await (range.kind === 'push' ? listPush : listComparison)(repository, range.base, range.head)
  } catch (error) {
    if (!(error instanceof Missing)) throw error
    if (range.kind === 'branch' && /no common ancestor/i.test(error.said))
      return listEverything(repository, range.head)
    return {
      changes: [],
      gap: `GitHub cannot compare ${showCommit(range.base)} with ${showCommit(range.head)}`,
    }
  }
}

/** What the server refuses, as it does a diff that is too large, is a gap that git may fill. */
export const listFromApi = (repository: Repository, range: Range): Promise<Listing> =>
  listRange(repository, range).catch((error: unknown) => {
    if (error instanceof Unanswerable) return { changes: [], gap: error.message }
    throw error
  })

import type { Link } from '../../engine/answers/explanation.js'
import { type ChangedFile, ROUTES } from '../api/routes.js'
import { isRefName } from '../attributes.js'
import { compare } from '../records/refs.js'
import { fetchPull, showCommit } from '../repository/event.js'
import { Missing, type Repository } from '../repository/repository.js'
import type { Range } from './range.js'

const MOST_PULL_FILES = 3000
const MOST_COMPARED_FILES = 300

export interface Listing {
  paths: string[]
  /** Why there may be more paths than these. */
  gap?: string
  /** The commit that the changes start from, which spares git the history. */
  mergeBase?: string
  link?: Link
}

/** A rename changes both places; a copy leaves its source alone. */
const pathsOf = (files: ChangedFile[]): string[] =>
  files.flatMap(({ filename, status, previous_filename }) =>
    previous_filename && status !== 'copied' ? [filename, previous_filename] : [filename],
  )

async function listPull(repository: Repository, number: number, expectedFiles: number): Promise<Listing> {
  const files = await repository.list(ROUTES.pullFiles, { pull_number: number }, `pull request #${number}`)
  // Fewer files than the event told of are all there are, if the pull request has shrunk since.
  const isCut =
    files.length >= MOST_PULL_FILES ||
    (files.length < expectedFiles &&
      files.length < ((await fetchPull(repository, number)).changed_files ?? Infinity))
  return {
    paths: pathsOf(files),
    gap: isCut ? `GitHub lists only ${files.length} of the files` : undefined,
    link: repository.link(`Files of #${number}`, 'pull', number, 'files'),
  }
}

async function listComparison(
  repository: Repository,
  base: string,
  head: string,
): Promise<Listing & { isBehind: boolean }> {
  const { files, behind_by, merge_base_commit, html_url } = await compare(repository, base, head)
  return {
    paths: pathsOf(files ?? []),
    gap:
      !files || files.length >= MOST_COMPARED_FILES
        ? `GitHub lists only ${files?.length ?? 0} of the files`
        : undefined,
    mergeBase: merge_base_commit.sha,
    link: { title: 'The changes', url: html_url },
    isBehind: behind_by > 0,
  }
}

async function listPush(repository: Repository, before: string, after: string): Promise<Listing> {
  const added = await listComparison(repository, before, after)
  if (!added.isBehind) return added
  // A forced push also changes the files of the commits that it drops.
  const dropped = await listComparison(repository, after, before)
  return { ...added, paths: [...added.paths, ...dropped.paths], gap: added.gap ?? dropped.gap }
}

async function listEverything(repository: Repository, head: string): Promise<Listing> {
  const { tree, truncated } = await repository.get(
    ROUTES.tree,
    { tree_sha: head, recursive: 1 },
    `commit ${showCommit(head)}`,
  )
  const paths = tree.filter(({ type }) => type !== 'tree').map(({ path }) => path)
  return { paths, gap: truncated ? `GitHub lists only ${paths.length} of the files` : undefined }
}

export async function listFromApi(repository: Repository, range: Range): Promise<Listing> {
  if (range.kind === 'pull') return listPull(repository, range.number, range.expectedFiles)
  if (range.kind === 'everything') return listEverything(repository, range.head)
  if (!isRefName(range.base) || range.base === 'HEAD')
    return { paths: [], gap: `GitHub cannot read ${showCommit(range.base)}` }
  try {
    return await (range.kind === 'push' ? listPush : listComparison)(repository, range.base, range.head)
  } catch (error) {
    if (!(error instanceof Missing)) throw error
    if (range.kind === 'branch' && /no common ancestor/i.test(error.said))
      return listEverything(repository, range.head)
    return {
      paths: [],
      gap: `GitHub cannot compare ${showCommit(range.base)} with ${showCommit(range.head)}`,
    }
  }
}

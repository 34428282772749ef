/** These functions take full commit ids, so that a branch cannot move between two pages. */
import type { Commit } from '../../git/history.js'
import { ROUTES } from '../api/routes.js'
import { showCommit } from '../repository/event.js'
import { Missing, type Repository, TooMany } from '../repository/repository.js'
import { compare } from './refs.js'

function unlessUnrelated(error: unknown): undefined {
  if (error instanceof Missing && /no common ancestor/i.test(error.apiMessage)) return undefined
  throw error
}

export async function fetchIsAncestor(repository: Repository, commit: string, of: string): Promise<boolean> {
  const status = (await compare(repository, of, commit).catch(unlessUnrelated))?.status
  return status === 'behind' || status === 'identical'
}

/** Fetches the commits of `head` that `base` lacks, newest first. Without a base, it fetches all of them. */
export async function fetchCommits(
  repository: Repository,
  base: string | undefined,
  head: string,
): Promise<Commit[]> {
  const basehead = `${base}...${head}`
  const subject = `commits ${base ? `from ${showCommit(base)} ` : ''}up to ${showCommit(head)}`
  const compared =
    base &&
    (await repository.get(ROUTES.comparedCount, { basehead, per_page: 1 }, subject).catch(unlessUnrelated))
  const commits = compared
    ? (await repository.list(ROUTES.comparedCommits, { basehead }, subject)).reverse()
    : await repository.list(ROUTES.commits, { sha: head }, subject)
  if (compared && commits.length < compared.total_commits)
    throw new TooMany(`GitHub lists only ${commits.length} of the ${compared.total_commits} ${subject}`)
  return commits.map(({ sha, parents, commit: { author, message } }) => ({
    sha,
    parents: parents.map((parent) => parent.sha),
    author: author?.name ?? '',
    email: author?.email ?? '',
    time: Date.parse(author?.date ?? ''),
    message,
  }))
}

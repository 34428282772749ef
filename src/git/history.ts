/** Ancestry queries, which take full commit IDs. Each throws if a shallow clone could hide a different result. */
import type { Checkout } from './checkout.js'
import { GitCannotTell } from './run.js'

export interface Commit {
  sha: string
  parents: string[]
  author: string
  email: string
  /** The author date, in milliseconds since 1970. */
  time: number
  message: string
}

const tooShallow = (): GitCannotTell => new GitCannotTell('the checkout is too shallow')

/**
 * Tests whether `commit` could be hidden behind a shallow clone's boundary. Boundary commits look like roots,
 * and only a descendant of all of them cannot be hidden.
 */
const mayBeHidden = async (checkout: Checkout, base: string, commit: string): Promise<boolean> =>
  (await checkout.lines('rev-list', '--max-parents=0', base, `^${commit}`, '--')).length > 0

export async function isAncestor(checkout: Checkout, commit: string, of: string): Promise<boolean> {
  if ((await checkout.line('merge-base', '--is-ancestor', commit, of)) !== undefined) return true
  // mayLieBehind() runs first because it throws on a damaged history, which must not be reported as false.
  if ((await mayBeHidden(checkout, of, commit)) && (await checkout.isShallow())) throw tooShallow()
  return false
}

/** Lists the commits of `head` that `base` lacks, newest first. Without a base, it lists all of them. */
export async function commitsBetween(
  checkout: Checkout,
  base: string | undefined,
  head: string,
): Promise<Commit[]> {
  const format = ['--date-order', '--encoding=UTF-8', '--format=%x00%H%x00%P%x00%an%x00%ae%x00%at%x00%B%x00']
  const listing = await checkout.output('rev-list', ...format, head, ...(base ? [`^${base}`] : []), '--')
  const commits = [...listing.matchAll(/\0(\w+)\0([^\0]*)\0([^\0]*)\0([^\0]*)\0([^\0]*)\0([^\0]*)\0/g)].map(
    ([, sha = '', parents = '', author = '', email = '', seconds, message = '']) => ({
      sha,
      parents: parents.split(' ').filter(Boolean),
      author,
      email,
      time: Number(seconds) * 1000,
      message,
    }),
  )
  if (!(await checkout.isShallow())) return commits
  const listed = new Set(commits.map(({ sha }) => sha))
  const oldest = commits.filter(({ parents }) => !parents.some((parent) => listed.has(parent)))
  for (const { sha, parents } of oldest)
    if (!base || parents.length === 0 || (await mayBeHidden(checkout, base, sha))) throw tooShallow()
  return commits
}

/**
 * Reads the parents from the commit object, which works even if a shallow clone lacks them. Returns [] if the
 * commit itself is missing.
 */
export async function parentsOf(checkout: Checkout, commit: string): Promise<string[]> {
  const [header = ''] = (await checkout.line('cat-file', 'commit', commit))?.split('\n\n') ?? []
  return header.match(/(?<=^parent )\w+$/gm) ?? []
}

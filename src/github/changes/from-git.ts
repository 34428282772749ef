import type { Context } from '../../engine/declaring/context.js'
import { showCommit } from '../repository/event.js'
import { Checkout, GitCannotTell } from '../../git/checkout.js'
import type { Listing } from './from-api.js'
import type { Range } from './range.js'

/** The two commits whose files differ as the range says. Without the first, all files are new. */
async function endsOf(
  checkout: Checkout,
  range: Range,
  { project }: Context,
  mergeBase: string | undefined,
): Promise<[string | undefined, string]> {
  const commit = async (name: string): Promise<string> => {
    const id = await checkout.findCommit(name)
    if (!id) throw new GitCannotTell(`the checkout lacks ${showCommit(name)}`)
    return id
  }
  const head = await commit(range.head)
  if (range.kind === 'everything') return [undefined, head]
  if (range.kind === 'push') return [await commit(range.base), head]
  // A pull request is checked out as a trial merge, whose first parent is its base: two commits deep is enough.
  const merge = range.kind === 'pull' && (await checkout.findCommit(project.run.env.GITHUB_SHA ?? 'HEAD'))
  if (merge && (await checkout.findCommit(`${merge}^2`)) === head) return [`${merge}^1`, merge]
  return [await (mergeBase ? commit(mergeBase) : checkout.mergeBase(await commit(range.base), head)), head]
}

/** All the changes, or else why the checkout cannot tell. */
export async function listFromGit(
  range: Range,
  context: Context,
  { findsRenames, mergeBase }: { findsRenames: boolean; mergeBase?: string },
): Promise<Listing | GitCannotTell> {
  try {
    const checkout = await Checkout.open(context)
    const [start, end] = await endsOf(checkout, range, context, mergeBase)
    return { changes: await checkout.changes(start, end, findsRenames), hasNoCommits: start === end }
  } catch (error) {
    if (error instanceof GitCannotTell) return error
    throw error
  }
}

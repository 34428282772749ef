import type { Context } from '../../engine/declaring/context.js'
import { showCommit } from '../repository/event.js'
import { Checkout, GitCannotTell } from '../../git/checkout.js'
import type { Range } from './range.js'

const pathsIn = async (checkout: Checkout, base: string | undefined, head: string): Promise<string[]> =>
  (await checkout.changes(base, head, false)).map(({ path }) => path)

/** A pull request is checked out as a trial merge, whose first parent is its base: two commits deep is enough. */
async function listTrialMerge(
  checkout: Checkout,
  head: string,
  merge: string | undefined,
): Promise<string[] | undefined> {
  if (!merge || (await checkout.findCommit(`${merge}^2`)) !== head) return undefined
  return pathsIn(checkout, `${merge}^1`, merge)
}

/** All the changed paths, or else why the checkout cannot tell. */
export async function listFromGit(
  range: Range,
  context: Context,
  mergeBase?: string,
): Promise<string[] | GitCannotTell> {
  try {
    const checkout = await Checkout.open(context)
    const commit = async (name: string): Promise<string> => {
      const id = await checkout.findCommit(name)
      if (!id) throw new GitCannotTell(`the checkout lacks ${showCommit(name)}`)
      return id
    }
    const head = await commit(range.head)
    if (range.kind === 'everything') return await pathsIn(checkout, undefined, head)
    if (range.kind === 'push') return await pathsIn(checkout, await commit(range.base), head)
    const merge =
      range.kind === 'pull'
        ? await checkout.findCommit(context.project.run.env.GITHUB_SHA ?? 'HEAD')
        : undefined
    const merged = await listTrialMerge(checkout, head, merge)
    if (merged) return merged
    const start = mergeBase
      ? await commit(mergeBase)
      : await checkout.mergeBase(await commit(range.base), head)
    return await pathsIn(checkout, start, head)
  } catch (error) {
    if (error instanceof GitCannotTell) return error
    throw error
  }
}

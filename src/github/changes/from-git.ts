import type { Context } from '../../engine/declaring/context.js'
import { changesBetween, type Detail } from '../../git/changes.js'
import { type Checkout, GitCannotTell } from '../../git/checkout.js'
import { GateError } from '../../support/errors.js'
import { showCommit } from '../repository/event.js'
import { Sources } from '../repository/sources.js'
import type { Listing } from './from-api.js'
import type { Range } from './range.js'

/** Finds the two commits to diff for a range. If the first is undefined, all files are new. */
async function endsOf(
  checkout: Checkout,
  range: Range,
  sources: Sources,
  mergeBase: string | undefined,
): Promise<[string | undefined, string]> {
  const commit = async (name: string): Promise<string> => {
    const find = (): Promise<string> =>
      sources.find(name).catch((error: unknown) => {
        throw error instanceof GateError ? new GitCannotTell(error.message) : error
      })
    const here = await checkout.findCommit(name)
    const id = here && checkout.isOnRunner ? await checkout.findCommit(await find()) : here
    if (!id) throw new GitCannotTell(`the checkout lacks ${showCommit(name)}${here ? ' as it is now' : ''}`)
    return id
  }
  const head = await commit(range.head)
  if (range.kind === 'everything') return [undefined, head]
  if (range.kind === 'push') return [await commit(range.base), head]
  // A pull request is checked out as a merge commit whose first parent is the base, so a depth of 2 is enough.
  const { GITHUB_SHA = 'HEAD' } = sources.context.project.run.env
  const merge = range.kind === 'pull' && (await checkout.findCommit(GITHUB_SHA))
  if (merge && (await checkout.findCommit(`${merge}^2`)) === head) return [`${merge}^1`, merge]
  if (mergeBase) return [await commit(mergeBase), head]
  const start = await checkout.mergeBase(await commit(range.base), head)
  const earlier = start === head && range.kind === 'branch' && range.earlierBase
  return [earlier ? await checkout.mergeBase(await commit(earlier), head) : start, head]
}

/** Returns all the changes, or the reason why the checkout cannot provide them. */
export async function listFromGit(
  range: Range,
  context: Context,
  { detail, mergeBase }: { detail: Detail; mergeBase?: string },
): Promise<Listing | GitCannotTell> {
  const sources = await Sources.open(context)
  return sources.askCheckout(async (checkout) => {
    const [start, end] = await endsOf(checkout, range, sources, mergeBase)
    return { changes: await changesBetween(checkout, start, end, detail), hasNoCommits: start === end }
  })
}

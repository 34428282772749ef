import type { Checkout } from './checkout.js'
import { GitCannotTell } from './run.js'

export const tagsIn = async (checkout: Checkout): Promise<string[]> =>
  (await checkout.refs()).flatMap((ref) => /^refs\/tags\/(.*)/.exec(ref)?.[1] ?? [])

/** git does not record whether all tags were fetched, so this looks for signs that they were not. */
async function signOfMissingTags(checkout: Checkout): Promise<string | undefined> {
  if (await checkout.isShallow()) return 'is shallow'
  const remote = await checkout.remoteName()
  if (!remote) return undefined
  const setting = async (name: string): Promise<string> =>
    (await checkout.line('config', '--get-all', `remote.${remote}.${name}`)) ?? ''
  const refs = await checkout.refs()
  const tags = refs.filter((ref) => ref.startsWith('refs/tags/'))
  if ((await setting('tagOpt')).includes('--no-tags')) return 'was cloned without tags'
  if (!/refs\/(heads\/|tags\/)?\*:/.test(await setting('fetch'))) return 'holds a single branch'
  if (tags.length === refs.length) return 'holds no branch'
  // `git clone` creates the remote's HEAD ref, and fetches the tags by default.
  const isClone = checkout.isInTrial || refs.includes(`refs/remotes/${remote}/HEAD`)
  return tags.length === 0 && !isClone ? 'holds no tag' : undefined
}

/** Lists all tags, and throws if the checkout may lack some. */
export async function allTags(checkout: Checkout): Promise<string[]> {
  const sign = await signOfMissingTags(checkout)
  if (sign) throw new GitCannotTell(`the checkout ${sign}`)
  return tagsIn(checkout)
}

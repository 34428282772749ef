import type { Context } from '../../engine/declaring/context.js'
import { GateError } from '../../support/errors.js'
import { isRepositoryName } from '../attributes.js'
import { isServedHost, parseRemote } from './addresses.js'
import { Checkout, GitCannotTell } from '../../git/checkout.js'

/** Caches git's output, so that a wait runs git only once. */
const gitCache = (): { repository?: string; commit?: string } => ({})

async function askGit(
  what: 'repository' | 'commit',
  advice: string,
  context: Context,
  ask: (checkout: Checkout) => Promise<string>,
): Promise<string> {
  const known = context.project.run.store.get(gitCache)
  try {
    return (known[what] ??= await ask(await Checkout.open(context)))
  } catch (error) {
    if (!(error instanceof GitCannotTell)) throw error
    throw new GateError(`the ${what} is not known, as ${error.message}; ${advice}`)
  }
}

/** The workflow's repository, or else the checkout's. */
export async function currentRepository(context: Context): Promise<string> {
  const { env } = context.project.run
  if (env.GITHUB_REPOSITORY) {
    if (isRepositoryName(env.GITHUB_REPOSITORY)) return env.GITHUB_REPOSITORY
    throw new GateError('the variable GITHUB_REPOSITORY is not a repository, written as owner/name')
  }
  return askGit('repository', "give repo='owner/name'", context, async (checkout) => {
    const remote = parseRemote((await checkout.remote()) ?? '')
    if (!remote) throw new GitCannotTell('the checkout has no origin on GitHub')
    if (isServedHost(remote.host, env)) return remote.repository
    throw new GitCannotTell(`the checkout's origin is on ${remote.host} and GITHUB_API_URL is not set`)
  })
}

export const checkedOutCommit = (context: Context): Promise<string> =>
  askGit('commit', 'give ref=', context, async (checkout) => {
    const commit = await checkout.findCommit('HEAD')
    if (!commit) throw new GitCannotTell('the checkout has no commit yet')
    return commit
  })

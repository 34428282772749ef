import type { Context } from '../../engine/declaring/context.js'
import type { Checkout } from '../../git/checkout.js'
import { GateError } from '../../support/errors.js'
import { ROUTES } from '../api/routes.js'
import { isServedHost, parseRemote } from './addresses.js'
import { Repository } from './repository.js'

/** Which repository a checkout is of. If neither field is set, it is the workflow's repository. */
export interface Origin {
  /** The name of an unrelated repository. Branch and tag names then refer to that repository. */
  other?: string
  /**
   * The reason why the checkout counts as a pull request's fork. Branch and tag names then refer to the workflow's
   * repository.
   */
  fork?: string
}

interface Named {
  full_name?: string
}

interface Event {
  pull_request?: { head?: { repo?: Named } }
  workflow_run?: { head_repository?: Named }
  issue?: { number: number; pull_request?: object }
}

const isSameName = (a: string | undefined, b: string | undefined): boolean =>
  a?.toLowerCase() === b?.toLowerCase()

/**
 * A comment event lacks the pull request's head repository, so GitHub is asked. If that fails, a repository with the
 * same name under another owner counts as the fork.
 */
async function isSourceOfPull(name: string, number: number, context: Context): Promise<boolean> {
  const repository = await Repository.open(undefined, context)
  try {
    const { head } = await repository.get(
      ROUTES.pullState,
      { pull_number: number },
      `pull request #${number}`,
    )
    return isSameName(name, head.repo?.full_name)
  } catch (error) {
    if (!(error instanceof GateError)) throw error
    return isSameName(name.split('/')[1], repository.name.split('/')[1])
  }
}

export async function originOf(checkout: Checkout, context: Context): Promise<Origin> {
  const { env } = context.project.run
  const remote = env.GITHUB_REPOSITORY && (await checkout.remoteName())
  if (!remote) return {}
  // git's `insteadOf` may rewrite the GitHub URL to a mirror, so the configured URL is tried too.
  const parsed =
    parseRemote((await checkout.remote()) ?? '') ??
    parseRemote((await checkout.line('config', '--get', `remote.${remote}.url`)) ?? '')
  const name = parsed && isServedHost(parsed.host, env) ? parsed.repository : undefined
  if (isSameName(name, env.GITHUB_REPOSITORY)) return {}

  const { pull_request, workflow_run, issue } = (context.project.properties.lookUp('github.event') ??
    {}) as Event
  const source = (pull_request?.head?.repo ?? workflow_run?.head_repository)?.full_name
  if (!name) {
    const mayBeFork = checkout.isOnRunner && source && !isSameName(source, env.GITHUB_REPOSITORY)
    return mayBeFork ? { fork: `the checkout may be of the fork ${source}` } : {}
  }
  const isFork = issue?.pull_request
    ? await isSourceOfPull(name, issue.number, context)
    : isSameName(name, source)
  return isFork ? { fork: `the checkout is of the fork ${name}` } : { other: name }
}

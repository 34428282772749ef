// Reads what a simulated event needs from the user's clone. Nothing is written.
import path from 'node:path'
import type { Environment } from '../../engine/state/environment.js'
import { parseRemote } from '../../github/repository/addresses.js'
import { findProgram, runProgram } from '../../support/program.js'

/** What git prints; undefined where it fails, or is not installed. */
export type Git = (...args: string[]) => Promise<string | undefined>

export function gitIn(basedir: string, env: Environment, signal: AbortSignal): Git {
  const scope = { basedir, platform: process.platform, env: { ...env, LC_ALL: 'C', GIT_NO_LAZY_FETCH: '1' } }
  const program = findProgram('git', scope)
  return async (...args) => {
    const result = program ? await runProgram(program, args, { ...scope, signal }) : undefined
    return result?.status === 0 ? result.stdout.toString().trimEnd() : undefined
  }
}

export interface Clone {
  git: Git
  /** Undefined where there is no commit. */
  head?: string
  branch: string
  defaultBranch: string
  /** `owner/name` */
  repository: string
  /** The remote's host, if there is a remote. */
  host?: string
  /** The commit of a branch on the remote. */
  pushed(branch: string): Promise<string | undefined>
  /** The remote's branch of this name, or else the local branch, tag or commit. */
  find(name: string): Promise<string | undefined>
}

export async function openClone(git: Git, root: string): Promise<Clone> {
  const remotes = (await git('remote'))?.split('\n') ?? []
  const remote = (remotes.length === 1 && remotes[0]) || 'origin'
  const origin = parseRemote((await git('remote', 'get-url', '--', remote)) ?? '')
  const commit = (name: string): Promise<string | undefined> =>
    git('rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`)
  const pushed: Clone['pushed'] = (branch) => commit(`refs/remotes/${remote}/${branch}`)
  const find: Clone['find'] = async (name) =>
    (name.startsWith('HEAD') ? undefined : await pushed(name)) ?? commit(name)
  const target = async (name: string, prefix: string): Promise<string | undefined> =>
    (await git('symbolic-ref', '--quiet', name))?.slice(prefix.length)

  const head = await commit('HEAD')
  const branch = (await target('HEAD', 'refs/heads/')) ?? (head ? 'detached' : 'main')
  let defaultBranch = await target(`refs/remotes/${remote}/HEAD`, `refs/remotes/${remote}/`)
  for (const usual of ['main', 'master']) defaultBranch ??= (await find(usual)) && usual
  return {
    git,
    head,
    branch,
    defaultBranch: defaultBranch ?? branch,
    repository: origin?.repository ?? `local/${path.basename(root).replace(/[^\w-]/g, '-') || 'root'}`,
    host: origin?.host,
    pushed,
    find,
  }
}

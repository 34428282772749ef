// Under `antgate try` the event is simulated, and the checkout is used in place of GitHub, as if the event
// had happened.
import type { Environment } from '../engine/state/environment.js'

/**
 * An environment variable marks a trial, so that a nested antgate that the gate runs treats the event in the
 * same way.
 */
export const TRIAL_VARIABLE = 'ANTGATE_TRY'
/** This pull request number is higher than any real one, so that no request can fetch somebody else's pull request. */
export const TRIAL_PULL_NUMBER = 999_999

export const isTrial = (env: Environment): boolean => env[TRIAL_VARIABLE] === 'true'

/**
 * Returns the branch or tag that a trial assumes to be at `GITHUB_SHA`. That ref may be unpushed, or may not
 * exist yet.
 */
export function triedRef(env: Environment): string | undefined {
  const { GITHUB_REF: ref = '', GITHUB_HEAD_REF: head, GITHUB_BASE_REF: base } = env
  if (!isTrial(env)) return undefined
  if (!ref.startsWith('refs/pull/')) return ref
  return head === base ? undefined : `refs/heads/${head}`
}

export function isTriedRef(name: string, env: Environment): boolean {
  const short = name.replace(/^(refs\/remotes\/)?origin\//, '')
  return [name, `refs/heads/${short}`, `refs/tags/${name}`].includes(triedRef(env) ?? '')
}

// Under `antgate try` the event is made up, and the checkout stands for GitHub as it would be after that event.
import type { Environment } from '../engine/state/environment.js'

/** A variable, so that an antgate which the gate itself runs reads the event in the same way. */
export const TRIAL_VARIABLE = 'ANTGATE_TRY'
/** Higher than any real one, so that nothing asks GitHub about somebody else's. */
export const MADE_UP_PULL = 999_999

export const isTrial = (env: Environment): boolean => env[TRIAL_VARIABLE] === 'true'

/** The branch or tag that a trial takes to be at `GITHUB_SHA`, though it may not be pushed, or not even made. */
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

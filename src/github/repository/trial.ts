import type { Context } from '../../engine/declaring/context.js'
import { isTrial, MADE_UP_PULL } from '../../git/trial.js'
import { GateError } from '../../support/errors.js'
import type { Parameters } from '../api/request.js'

/** A trial asks GitHub only with a token, and never about the pull request that it made up. */
export function refuseInTrial({ pull_number, issue_number }: Parameters, context: Context): void {
  const { env, github } = context.project.run
  if (!isTrial(env)) return
  const { name } = context.element
  if ((pull_number ?? issue_number) === MADE_UP_PULL)
    throw new GateError(`${name}() needs a pull request that is on GitHub, and this one is made up`)
  if (!github.token) throw new GateError(`${name}() needs GitHub, and there is no token; set GITHUB_TOKEN`)
}

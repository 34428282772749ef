import type { Context } from '../../engine/declaring/context.js'
import { isTrial, TRIAL_PULL_NUMBER } from '../../git/trial.js'
import { GateError } from '../../support/errors.js'
import type { Parameters } from '../api/request.js'

const PLACEHOLDERS: Record<string, string> = { truth: 'true', number: 'NUMBER', text: 'TEXT' }

function assumptionFor({ element: { name, syntax }, project }: Context): string {
  const type = syntax === 'xml' ? undefined : project.registry.named(name).find(({ gives }) => gives)?.gives
  const kind = type?.kinds.includes('record') ? 'record' : (type?.kinds[0] ?? 'truth')
  return `--assume ${name}=${PLACEHOLDERS[kind] ?? 'JSON'}`
}

/** `antgate try` calls GitHub only with a token, and never about its simulated pull request. */
export function refuseInTrial({ pull_number, issue_number }: Parameters, context: Context): void {
  const { env, github } = context.project.run
  if (!isTrial(env)) return
  if ((pull_number ?? issue_number) === TRIAL_PULL_NUMBER)
    throw new GateError(
      `this needs a pull request that is on GitHub, and this one is made up; add ${assumptionFor(context)}`,
    )
  if (!github.token)
    throw new GateError(
      `this needs GitHub, and there is no token; set GITHUB_TOKEN, or add ${assumptionFor(context)}`,
    )
}

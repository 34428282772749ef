import type { Context } from './context.js'
import type { Verdict, TaskVerdict } from '../model/explanation.js'

/** The end of a deciding task: sets its property where there is a value, and says what became of it. */
export function decide(
  { project }: Context,
  found: Verdict,
  property: string,
  value: string | undefined,
  { replace = false } = {},
): TaskVerdict {
  const isSet = value !== undefined && project.properties.decide(property, value, replace)
  if (value === undefined) project.properties.leaveUnset(property)
  const effect = isSet
    ? `sets ${property}`
    : value === undefined
      ? `does not set ${property}`
      : `leaves ${property}, which is already set`
  const { holds, reason, because, links, evidence } = found
  return {
    role: 'decision',
    holds,
    because,
    links,
    evidence,
    reason: reason ? `${reason}; ${effect}` : effect,
  }
}

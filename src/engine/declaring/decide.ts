import type { Context } from './context.js'
import type { Verdict, TaskVerdict } from '../model/explanation.js'

/**
 * Finishes a task that sets a property from a verdict. It sets the property if there is a value, and says so in the
 * reason.
 */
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

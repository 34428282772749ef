import type { GateError } from '../support/errors.js'
import type { Position } from '../support/position.js'
import type { Explanation, Result } from './explanation.js'

export interface Check {
  name: string
  /** The source gave it this name, so it has an output. */
  named: boolean
  advisory: boolean
  at: Position
  result: Result
  /** The deciding reason. */
  reason: string
  /** How its wait went: `not ready after 60s, 74 attempts`. */
  note?: string
  explanation?: Explanation
  error?: GateError
  timedOut: boolean
  attempts: number
}

/** Everything that an evaluation found, before any of it is escaped or withheld. */
export interface Outcome {
  result: Result
  checks: Check[]
  /** What went wrong before any check could run. */
  error?: GateError
  isChecklist: boolean
  /** The source has no check, so it is there to set outputs. */
  onlySetsOutputs: boolean
  /** What deciding tasks set. */
  properties: Map<string, string>
  elapsedMs: number
}

export function worstResult(checks: Pick<Check, 'result' | 'advisory'>[]): Result {
  if (checks.some(({ result }) => result === 'error')) return 'error'
  return checks.some(({ result, advisory }) => result === 'false' && !advisory) ? 'false' : 'true'
}

import type { Problem } from '../../support/problems.js'
import type { GateError } from '../../support/errors.js'
import type { Position } from '../../support/position.js'
import type { Explanation, Result } from './explanation.js'
import type { Doubt } from './doubt.js'

export interface Check {
  name: string
  /** The source named the check, so the check has an output. */
  named: boolean
  advisory: boolean
  at: Position
  result: Result
  /** The deciding reason. */
  reason: string
  /** A summary of the wait, such as `not ready after 60s, 74 attempts`. */
  note?: string
  explanation?: Explanation
  error?: GateError
  /** The doubts that the check raises. Under `strict`, the first is also the check's error. */
  doubts?: Doubt[]
  /** The `else` message, if the check did not pass. */
  message?: string
  /** This is a value entry, `name = …`, and not a check. Its result is true unless it is an error. */
  isValue?: boolean
  timedOut: boolean
  attempts: number
}

/** Everything that an evaluation found, before escaping and redaction. */
export interface RawReport {
  result: Result
  checks: Check[]
  /** An error that occurred before any check could run. */
  error?: GateError
  /** The checker's problems, except those that the run has already reported. */
  problems?: Problem[]
  isChecklist: boolean
  /** The source has no check, so its only purpose is to set outputs. */
  onlySetsOutputs: boolean
  /** The properties that tasks set from a verdict. */
  properties: Map<string, string>
  /** The properties that such tasks left unset. Being unset is meaningful, so no other output may take these names. */
  unset?: string[]
  /** The outputs of the value entries that have a value. */
  values?: Map<string, string>
  /** The assumptions that the run used. */
  assumed?: string[]
  elapsedMs: number
}

export function worstResult(checks: Pick<Check, 'result' | 'advisory'>[]): Result {
  if (checks.some(({ result }) => result === 'error')) return 'error'
  return checks.some(({ result, advisory }) => result === 'false' && !advisory) ? 'false' : 'true'
}

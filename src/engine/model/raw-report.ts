import type { Problem } from '../../support/problems.js'
import type { GateError } from '../../support/errors.js'
import type { Position } from '../../support/position.js'
import type { Explanation, Result } from './explanation.js'
import type { Doubt } from './doubt.js'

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
  /** The doubts that it raises. Under `strict`, the first is also its error. */
  doubts?: Doubt[]
  /** What its `else` says to do, where it did not pass. */
  message?: string
  /** It is a value entry, `name = …`, and no check: true unless it is an error. */
  isValue?: boolean
  timedOut: boolean
  attempts: number
}

/** Everything that an evaluation found, before any of it is escaped or withheld. */
export interface RawReport {
  result: Result
  checks: Check[]
  /** What went wrong before any check could run. */
  error?: GateError
  /** What the checker found, less what the run has told by itself. */
  problems?: Problem[]
  isChecklist: boolean
  /** The source has no check, so it is there to set outputs. */
  onlySetsOutputs: boolean
  /** What deciding tasks set. */
  properties: Map<string, string>
  /** What they left unset. An unset output is an answer too, so no other may take its name. */
  unset?: string[]
  /** The value entries that have a value, as their outputs. */
  values?: Map<string, string>
  /** The assumptions that it came to. */
  assumed?: string[]
  elapsedMs: number
}

export function worstResult(checks: Pick<Check, 'result' | 'advisory'>[]): Result {
  if (checks.some(({ result }) => result === 'error')) return 'error'
  return checks.some(({ result, advisory }) => result === 'false' && !advisory) ? 'false' : 'true'
}

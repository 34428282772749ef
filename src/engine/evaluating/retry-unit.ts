import type { Position } from '../../support/position.js'
import type { Timing, WaitResult } from '../waiting/waiting.js'
import type { Attempt, AttemptRunner } from './attempt.js'
import type { SharedVerdict } from './shared-verdict.js'

/** The unit that is retried independently: a whole source, or one entry of a checklist. */
export interface RetryUnit {
  runAttempt: AttemptRunner
  entry?: { name: string; advisory: boolean; once: boolean; isValue: boolean; at: Position }
  /** Returns the latest value of a value entry. */
  output?: () => string | undefined
  /** Set for a check that other entries refer to. */
  verdict?: SharedVerdict
  /** The entry refers to a value entry or to another check. */
  usesOthers: boolean
  /** The entries whose programs must have ended before this entry begins. */
  after: string[]
}

export interface Progress {
  /** The name of the checklist entry, if any. */
  name?: string
  state: 'waiting' | 'steadying' | 'passed' | 'ended'
  reason: string
  attempts: number
}

export interface UnitOptions extends Timing {
  signal?: AbortSignal
  onEcho(message: string): void
  onProgress(progress: Progress): void
}

/** The result of each unit's wait. */
export type Waits = Map<RetryUnit, WaitResult<Attempt>>

export const isRequiredCheck = ({ entry }: RetryUnit): boolean => !entry?.advisory && !entry?.isValue

export const hasPassed = ({ ending, last }: WaitResult<Attempt>): boolean =>
  ending === 'decided' && last.result === 'true'

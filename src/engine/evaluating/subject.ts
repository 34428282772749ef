import type { Position } from '../../support/position.js'
import type { Timing, WaitResult } from '../waiting/waiting.js'
import type { Attempt, AttemptRunner } from './attempt.js'
import type { SharedVerdict } from './shared-verdict.js'

/** What is retried by itself: a whole source, or one entry of a checklist. */
export interface Subject {
  runAttempt: AttemptRunner
  entry?: { name: string; advisory: boolean; once: boolean; isValue: boolean; at: Position }
  /** For a value entry: its latest value. */
  output?: () => string | undefined
  /** For a check that other entries name. */
  verdict?: SharedVerdict
  /** It names a value or a check. */
  usesOthers: boolean
  /** The entries whose programs must have ended before it begins. */
  after: string[]
}

export interface Progress {
  /** The checklist entry, if any. */
  name?: string
  state: 'waiting' | 'steadying' | 'passed' | 'ended'
  reason: string
  attempts: number
}

export interface CheckOptions extends Timing {
  signal?: AbortSignal
  onEcho(message: string): void
  onProgress(progress: Progress): void
}

/** How the wait of each subject went. */
export type Waits = Map<Subject, WaitResult<Attempt>>

export const isRequiredCheck = ({ entry }: Subject): boolean => !entry?.advisory && !entry?.isValue

export const hasPassed = ({ ending, last }: WaitResult<Attempt>): boolean =>
  ending === 'decided' && last.result === 'true'

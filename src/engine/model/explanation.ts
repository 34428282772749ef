import type { Evidence } from '../../support/errors.js'
import type { Position } from '../../support/position.js'
import type { Doubt } from './doubt.js'

export type Result = 'true' | 'false' | 'error'

export interface Link {
  title: string
  url: string
}

/** What lies behind a value, which has no finding of its own to say so. */
export interface Citation {
  /** Reads by itself: `2 open issues: #4, #7`. */
  note: string
  links?: Link[]
  evidence?: Evidence[]
}

/** What a condition found. */
export interface Verdict {
  holds: boolean
  /** What was seen, worded to follow the condition's name: `localhost:80 accepts connections`. */
  reason: string
  /** No later attempt could find otherwise, so a false ends a wait at once. */
  final?: boolean
  links?: Link[]
  evidence?: Evidence[]
  /** Where one nested condition settled it: that one's doubts. Otherwise it rests on all that were noted. */
  restsOn?: Doubt[]
  /** The deciding reason as a whole sentence, where that is a nested condition's. */
  because?: string
  /** Shown in place of the condition's name. */
  label?: string
}

export const verdict = (holds: boolean, reason: string): Verdict => ({ holds, reason })

/** A nested condition's finding, as the engine completes it. */
export interface FullVerdict extends Verdict {
  final: boolean
  because: string
  /** Those that this verdict rests on. */
  doubts: Doubt[]
}

/** What a statement adds to the result of an XML source. */
export interface TaskVerdict extends Verdict {
  /** A check must hold. A decision sets a property, and counts only where there is no check. */
  role: 'check' | 'decision'
  /** No further statement runs. */
  stop?: boolean
  timedOut?: boolean
  attempts?: number
}

export interface Explanation {
  name: string
  result: Result | 'skipped'
  reason: string
  at: Position
  children: Explanation[]
  links?: Link[]
  evidence?: Evidence[]
  /** Those that its verdict rests on, its children's included. Only the ones in `Check.doubts` are to be shown. */
  doubts?: Doubt[]
}

export const resultOf = (holds: boolean): Result => (holds ? 'true' : 'false')

export const sentenceOf = ({ name, reason }: { name: string; reason: string }): string =>
  name && reason ? `${name} ${reason}` : name || reason

/** A copy that evaluation still under way cannot change. */
export const snapshot = (explanation: Explanation): Explanation => ({
  ...explanation,
  children: explanation.children.map(snapshot),
})

import type { Evidence } from '../../support/errors.js'
import type { Position } from '../../support/position.js'
import type { Doubt } from './doubt.js'

export type Result = 'true' | 'false' | 'error'

export interface Link {
  title: string
  url: string
}

/** Details that a value adds to the reason of the enclosing condition, since a value has no verdict of its own. */
export interface ReasonNote {
  /** A self-contained phrase, such as `2 open issues: #4, #7`. */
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
  /** The doubts of the one nested condition that decided the verdict. By default, all recorded doubts apply. */
  decidingDoubts?: Doubt[]
  /** The deciding reason as a whole sentence, if it comes from a nested condition. */
  because?: string
  /** The explanation shows this in place of the condition's name. */
  label?: string
}

export const verdict = (holds: boolean, reason: string): Verdict => ({ holds, reason })

/** A nested condition's verdict, after the engine has filled in the optional fields. */
export interface FullVerdict extends Verdict {
  final: boolean
  because: string
  /** The doubts that apply to this verdict. */
  doubts: Doubt[]
}

/** The verdict that a statement contributes to the result of an XML source. */
export interface TaskVerdict extends Verdict {
  /** A check must hold. A decision sets a property, and counts only if the source has no check. */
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
  /**
   * The doubts that apply to the verdict, including its children's. Only those that are also in `Check.doubts` are
   * shown.
   */
  doubts?: Doubt[]
}

export const resultOf = (holds: boolean): Result => (holds ? 'true' : 'false')

export const sentenceOf = ({ name, reason }: { name: string; reason: string }): string =>
  name && reason ? `${name} ${reason}` : name || reason

/** Returns a deep copy, which an evaluation that is still running cannot change. */
export const snapshot = (explanation: Explanation): Explanation => ({
  ...explanation,
  children: explanation.children.map(snapshot),
})

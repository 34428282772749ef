import type { Position } from '../../support/position.js'

/** A warning that a pass rests on something missing, or on something else that the author probably did not intend. */
export interface Doubt {
  /** The cause, followed by how to state the intent explicitly. */
  message: string
  at: Position
  /** The doubt is raised even if its check is false. */
  evenIfFalse?: boolean
  /** The only cause is that data lacks a field, or that a search found nothing. */
  isOfAbsentData?: boolean
  /** The checker found the doubt, so waiting cannot clear it. */
  isFinal?: boolean
}

/** Selects the doubts of a check's verdict that become warnings. */
export const raisedDoubts = (holds: boolean, doubts: readonly Doubt[]): Doubt[] =>
  doubts.filter(({ evenIfFalse }) => holds || evenIfFalse)

import type { Position } from '../../support/position.js'

/** Something that a sensible source could mean, but most don't. */
export interface Doubt {
  /** The cause, and then the spelling that makes it explicit. */
  message: string
  at: Position
  /** It counts even where its check is false. */
  eitherWay?: boolean
  /** It is only that data lacks a field, or that a search found nothing. */
  isOfAbsentData?: boolean
  /** The checker found it, so no wait can clear it. */
  isFinal?: boolean
}

/** Of the doubts that a check's verdict rests on, those that are worth a warning. */
export const raisedDoubts = (holds: boolean, doubts: readonly Doubt[]): Doubt[] =>
  doubts.filter(({ eitherWay }) => holds || eitherWay)

import { tooLong } from '../../engine/model/json.js'
import { MAX_CONTENT_BYTES } from '../../support/limits.js'

/** Values that each double the one before would otherwise use up the memory. Returns the pieces. */
export function withinExpansionLimit(pieces: string[], moreLength = 0): string[] {
  if (pieces.reduce((sum, piece) => sum + piece.length, moreLength) <= MAX_CONTENT_BYTES) return pieces
  throw tooLong()
}

import { tooLong } from '../../engine/model/json.js'
import { MAX_CONTENT_BYTES } from '../../support/limits.js'

/**
 * Returns the pieces, or throws if they are too long together. Otherwise value entries that each double the
 * previous one could exhaust the memory.
 */
export function withinExpansionLimit(pieces: string[], moreLength = 0): string[] {
  if (pieces.reduce((sum, piece) => sum + piece.length, moreLength) <= MAX_CONTENT_BYTES) return pieces
  throw tooLong()
}

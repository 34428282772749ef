import { pauseIfBusy } from '../../support/timers.js'
import { checkFilteredLength } from './kinds.js'

/** Lines with their ends, as most of Ant's filters see them: only `\n` ends one. */
export const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? []

/** Joins what becomes of each piece. It lets timers and signals through on the way. */
export async function joinChanged<T>(
  pieces: readonly T[],
  change: (piece: T) => string,
  signal: AbortSignal,
): Promise<string> {
  let joined = ''
  for (const piece of pieces) {
    joined += change(piece)
    checkFilteredLength(joined.length)
    await pauseIfBusy(signal)
  }
  return joined
}

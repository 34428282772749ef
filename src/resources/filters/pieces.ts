import { pauseIfBusy } from '../../support/timers.js'
import { checkFilteredLength } from './kinds.js'

/** Splits a text into lines that keep their line ends. As in most of Ant's filters, only `\n` ends a line. */
export const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? []

/**
 * Maps each piece and joins the results. It yields to the event loop, so that timers and signals are not
 * blocked.
 */
export async function mapAndJoin<T>(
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

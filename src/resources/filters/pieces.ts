import { setImmediate } from 'node:timers/promises'
import { now } from '../../support/timers.js'
import { checkFilteredLength } from './kinds.js'

const LONGEST_TURN_MS = 20

/** Lines with their ends, as most of Ant's filters see them: only `\n` ends one. */
export const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? []

/** Joins what becomes of each piece. It lets timers and signals through on the way. */
export async function joinChanged<T>(
  pieces: readonly T[],
  change: (piece: T) => string,
  signal: AbortSignal,
): Promise<string> {
  let joined = ''
  let turnEnds = now() + LONGEST_TURN_MS
  for (const piece of pieces) {
    joined += change(piece)
    checkFilteredLength(joined.length)
    if (now() < turnEnds) continue
    await setImmediate()
    signal.throwIfAborted()
    turnEnds = now() + LONGEST_TURN_MS
  }
  return joined
}

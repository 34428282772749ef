import type { Value } from '../../../engine/model/value.js'
import { pauseIfBusy } from '../../../support/timers.js'

/** Work that yields now and then, so that a deadline or a signal can end it. */
export type Steps<T = Value> = Generator<void, T, void>

/** About how many characters a parser reads in one step. */
export const STEP_LENGTH = 64 * 1024

export async function runWithPauses<T>(steps: Steps<T>, signal: AbortSignal): Promise<T> {
  for (let step = steps.next(); ; step = steps.next()) {
    await pauseIfBusy(signal)
    if (step.done) return step.value
  }
}

export function runToCompletion<T>(steps: Steps<T>): T {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value
}

export function countOf(character: string, text: string): number {
  let count = 0
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++
  return count
}

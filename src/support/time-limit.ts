import { atTime, now, onAbort } from './timers.js'

/** Runs `work` with a signal that also aborts after `limitMs`. Resolves to undefined on timeout. */
export async function withTimeLimit<T>(
  limitMs: number,
  signal: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T | undefined> {
  const controller = new AbortController()
  const cancel = atTime(now() + limitMs, () => controller.abort())
  const stopListening = onAbort(signal, () => controller.abort(signal.reason))
  try {
    return await work(controller.signal)
  } catch (error) {
    if (controller.signal.aborted && !signal.aborted) return undefined
    throw error
  } finally {
    cancel()
    stopListening()
  }
}

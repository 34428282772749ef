import { now, sleepUntil } from './timers.js'

const BUSY_MS = 50

/** For a long loop that may never wait by itself: awaiting the result lets deadlines and signals in. */
export function breather(signal: AbortSignal): () => Promise<void> {
  let pauseAt = now() + BUSY_MS
  return async () => {
    if (now() >= pauseAt) {
      await sleepUntil(0)
      pauseAt = now() + BUSY_MS
    }
    signal.throwIfAborted()
  }
}

const LONGEST_TIMEOUT_MS = 2 ** 31 - 1

/** Milliseconds on a monotonic clock. */
export const now = (): number => Number(process.hrtime.bigint()) / 1e6

/** Calls back once `now()` has reached `time`, however far off that is. Returns a function that cancels. */
export function atTime(time: number, callback: () => void): () => void {
  const arm = (): NodeJS.Timeout =>
    setTimeout(
      () => {
        if (now() >= time) callback()
        else timer = arm()
      },
      Math.min(Math.max(Math.ceil(time - now()), 0), LONGEST_TIMEOUT_MS),
    )
  let timer = arm()
  return () => clearTimeout(timer)
}

/** Calls back when the signal aborts, or at once if it has. Returns a function that stops listening. */
export function onAbort(signal: AbortSignal | undefined, callback: () => void): () => void {
  if (signal?.aborted) callback()
  else signal?.addEventListener('abort', callback, { once: true })
  return () => signal?.removeEventListener('abort', callback)
}

/** Resolves at `time`, or as soon as the signal aborts. */
export function sleepUntil(time: number, signal?: AbortSignal): Promise<void> {
  if (signal?.aborted) return Promise.resolve()
  return new Promise((resolve) => {
    const wake = (): void => {
      cancel()
      stopListening()
      resolve()
    }
    const cancel = atTime(time, wake)
    const stopListening = onAbort(signal, wake)
  })
}

const BUSY_MS = 20
let nextPause = 0

/** Yields to the event loop now and then during long synchronous work, so that deadlines and signals take effect. */
export async function pauseIfBusy(signal?: AbortSignal): Promise<void> {
  if (now() >= nextPause) {
    await new Promise((resolve) => setImmediate(resolve))
    nextPause = now() + BUSY_MS
  }
  signal?.throwIfAborted()
}

/**
 * Lets the event loop deliver the signals, child exits and timers that became due during synchronous work. Two
 * turns are needed, because work in the poll phase reaches `setImmediate` before the next poll.
 */
export const catchUpOnEvents = (): Promise<void> =>
  new Promise((resolve) => setImmediate(() => setImmediate(resolve)))

/** Rejects with the signal's reason on abort, for work that cannot be cancelled. The work itself keeps running. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const stopListening = onAbort(signal, () => reject(signal?.reason as Error))
    work.then(resolve, reject).finally(stopListening)
  })
}

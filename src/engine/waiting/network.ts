import { formatDuration } from '../../support/duration.js'
import { NoAnswer } from '../../support/errors.js'
import { NETWORK_TIME_LIMIT_MS } from '../../support/limits.js'
import { atTime, now, onAbort } from '../../support/timers.js'

const FIRST_DELAY_MS = 3000
const LONGEST_DELAY_MS = 30_000
const MAX_AT_ONCE = 4

/**
 * A slow server cannot be distinguished from a lost request. So during a wait, a probe without a response keeps
 * running while another starts, and the first to settle wins. The winner's signal lasts as long as the attempt, so
 * that its body can still be read.
 */
export function runNetworkProbe<T>(
  probe: (signal: AbortSignal) => Promise<T>,
  { signal, waiting }: { signal: AbortSignal; waiting: boolean },
  ownLimitMs = 0,
): Promise<T> {
  signal.throwIfAborted()
  return new Promise((resolve, reject) => {
    let running: AbortController[] = []
    let cancelTimer = (): void => undefined

    const abandon = (reason: Error): void => {
      cancelTimer()
      reject(reason)
      for (const controller of running.splice(0)) controller.abort(reason)
    }

    const launch = (delayMs: number): void => {
      const controller = new AbortController()
      // The oldest probe is kept, since a slow server will respond to it first.
      if (running.length >= MAX_AT_ONCE) running.splice(1, 1)[0]?.abort()
      running.push(controller)
      if (waiting)
        cancelTimer = atTime(now() + delayMs, () => launch(Math.min(delayMs * 2, LONGEST_DELAY_MS)))
      const pending = (async () => probe(controller.signal))()
      const settle = (): void => {
        if (!running.includes(controller)) return
        if (waiting) cancelTimer()
        const losers = running.filter((each) => each !== controller)
        running = [controller]
        for (const loser of losers) loser.abort()
        resolve(pending)
      }
      pending.then(settle, settle)
    }

    if (!waiting) {
      const limitMs = NETWORK_TIME_LIMIT_MS + ownLimitMs
      const silence = `no answer within ${formatDuration(limitMs)}`
      cancelTimer = atTime(now() + limitMs, () => abandon(new NoAnswer(silence)))
    }
    onAbort(signal, () => abandon(signal.reason as Error))
    launch(FIRST_DELAY_MS)
  })
}

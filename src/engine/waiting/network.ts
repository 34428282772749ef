import { formatDuration } from '../../support/duration.js'
import { NoAnswer } from '../../support/errors.js'
import { NETWORK_TIME_LIMIT_MS } from '../../support/limits.js'
import { atTime, now, onAbort } from '../../support/timers.js'

const FIRST_PATIENCE_MS = 3000
const LONGEST_PATIENCE_MS = 30_000
const MOST_AT_ONCE = 4

/**
 * A slow answer and a lost request look alike. So while waiting, a silent probe is kept and another is
 * started beside it. The winner's signal lives as long as the attempt, so that its body can still be read.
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

    const launch = (patience: number): void => {
      const controller = new AbortController()
      // The oldest stays, as it is the closest to a slow answer.
      if (running.length >= MOST_AT_ONCE) running.splice(1, 1)[0]?.abort()
      running.push(controller)
      if (waiting)
        cancelTimer = atTime(now() + patience, () => launch(Math.min(patience * 2, LONGEST_PATIENCE_MS)))
      const rawReport = (async () => probe(controller.signal))()
      const settle = (): void => {
        if (!running.includes(controller)) return
        if (waiting) cancelTimer()
        const losers = running.filter((each) => each !== controller)
        running = [controller]
        for (const loser of losers) loser.abort()
        resolve(rawReport)
      }
      rawReport.then(settle, settle)
    }

    if (!waiting) {
      const limitMs = NETWORK_TIME_LIMIT_MS + ownLimitMs
      const silence = `no answer within ${formatDuration(limitMs)}`
      cancelTimer = atTime(now() + limitMs, () => abandon(new NoAnswer(silence)))
    }
    onAbort(signal, () => abandon(signal.reason as Error))
    launch(FIRST_PATIENCE_MS)
  })
}

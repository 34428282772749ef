import { setMaxListeners } from 'node:events'
import { atTime, now, onAbort, sleepUntil } from '../../support/timers.js'
import type { Result } from '../model/explanation.js'
import { type Pace, Pacer, DEADLINE_MARGIN_MS } from './pace.js'

export interface Timing {
  /** Without a timeout there is one attempt, with no deadline. */
  timeoutMs?: number
  intervalMs?: number
  stableForMs?: number
}

export interface AttemptScope {
  signal: AbortSignal
  waiting: boolean
  pace(pace: Pace): void
}

export interface AttemptResult {
  result: Result
  /** No later attempt could have another result. */
  final: boolean
}

/**
 * Starts one attempt. `done` never rejects. `soFar` describes an attempt that is cut off, and its result is never
 * true.
 */
export type Probe<T> = (scope: AttemptScope) => { done: Promise<T>; soFar(): T }

export interface WaitResult<T> {
  last: T
  ending: 'decided' | 'deadline' | 'stopped'
  attempts: number
  elapsedMs: number
  /** Set if the last attempt was true, but had not been true for `stableForMs`. */
  trueForMs?: number
}

export interface WaitOptions<T> extends Timing {
  /** The time from which the timeout counts, if that is earlier than now. */
  since?: number
  /** Ends the wait early. */
  signal?: AbortSignal
  /** The first attempt decides, though it may take until the deadline. */
  once?: boolean
  /** How many waits are sharing the processor. */
  concurrentWaits?(): number
  onAttempt?(attempt: T, attempts: number): void
}

/** Even a very short wait gets one real attempt. */
const FIRST_ATTEMPT_MS = 500
/** An attempt that is cut off is less informative than the previous attempt, unless it had hung for this long. */
const HUNG_MS = 750

const ATTEMPT_OVER = Object.assign(new Error('the attempt is over'), { name: 'AbortError' })

/**
 * Runs one attempt, which `deadline` or the signal cuts off. The attempt's own signal then aborts, to close its
 * handles.
 */
export function attemptOnce<T>(
  probe: Probe<T>,
  scope: Omit<AttemptScope, 'signal'>,
  deadline: number,
  signal?: AbortSignal,
): Promise<{ attempt: T; isCut: boolean }> {
  const controller = new AbortController()
  setMaxListeners(0, controller.signal)
  const attempt = probe({ ...scope, signal: controller.signal })
  return new Promise((resolve) => {
    let stopListening = (): void => undefined
    const finish = (attemptResult: T, isCut: boolean): void => {
      cancelTimer?.()
      stopListening()
      resolve({ attempt: attemptResult, isCut })
      controller.abort(ATTEMPT_OVER)
    }
    const cut = (): void => finish(attempt.soFar(), true)
    const cancelTimer = deadline < Infinity ? atTime(deadline, cut) : undefined
    stopListening = onAbort(signal, cut)
    void attempt.done.then((attemptResult) => finish(attemptResult, false))
  })
}

/** All retrying happens here. */
export async function waitUntil<T extends AttemptResult>(
  probe: Probe<T>,
  options: WaitOptions<T>,
): Promise<WaitResult<T>> {
  const { timeoutMs, intervalMs, stableForMs = 0, signal } = options
  const waiting = timeoutMs !== undefined && !options.once
  const start = options.since ?? now()
  const deadline = start + (timeoutMs ?? Infinity)
  const pacer = new Pacer()
  const scope = { waiting, pace: (pace: Pace) => pacer.slowTo(pace) }
  let last: T | undefined
  let trueSince: number | undefined
  let trueForMs: number | undefined

  for (let attempts = 1; ; attempts++) {
    const began = now()
    const limit = last ? deadline : Math.max(deadline, began + FIRST_ATTEMPT_MS)
    const { attempt: attemptResult, isCut } = await attemptOnce(probe, scope, limit, signal)
    const ended = now()
    const costMs = ended - began
    const endWith = (
      last: T,
      ending: WaitResult<T>['ending'] = signal?.aborted ? 'stopped' : 'deadline',
    ): WaitResult<T> => ({
      last,
      ending,
      attempts,
      elapsedMs: now() - start,
      trueForMs: ending !== 'decided' && last.result === 'true' ? trueForMs : undefined,
    })
    // The false result of a cut-off attempt must not hide an earlier error.
    if (isCut) return endWith(last && (costMs < HUNG_MS || last.result === 'error') ? last : attemptResult)

    last = attemptResult
    trueSince = last.result === 'true' ? (trueSince ?? ended) : undefined
    trueForMs = trueSince === undefined ? undefined : ended - trueSince
    if (!waiting || (trueForMs === undefined ? last.final : trueForMs >= stableForMs))
      return endWith(last, 'decided')
    options.onAttempt?.(last, attempts)

    const lastChanceMs = deadline - ended - 2 * costMs - DEADLINE_MARGIN_MS
    const untilMs = Math.min(lastChanceMs, trueForMs === undefined ? Infinity : stableForMs - trueForMs)
    const pause = pacer.nextPause({
      costMs,
      elapsedMs: ended - start,
      untilMs,
      concurrentWaits: options.concurrentWaits?.() ?? 1,
      intervalMs,
    })
    await sleepUntil(Math.min(ended + pause, deadline), signal)
    if (signal?.aborted || ended + pause >= deadline) return endWith(last)
  }
}

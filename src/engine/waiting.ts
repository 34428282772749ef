import { setMaxListeners } from 'node:events'
import { atTime, now, onAbort, sleepUntil } from '../support/timers.js'
import type { Result } from './explanation.js'

/** The pause grows from `shortestMs` to `longestMs` as the wait goes on. */
export interface Pace {
  shortestMs: number
  longestMs: number
  /** A server asked for this pause, so it holds even against a fixed interval. */
  demandedMs?: number
}

export const REMOTE_PACE: Pace = { shortestMs: 200, longestMs: 2000 }

export interface Timing {
  /** Without it there is one attempt, with no deadline. */
  timeoutMs?: number
  intervalMs?: number
  stableForMs?: number
}

export interface AttemptScope {
  signal: AbortSignal
  waiting: boolean
  pace(pace: Pace): void
}

export interface Observation {
  result: Result
  /** No later attempt could find otherwise. */
  final: boolean
}

/** Starts one attempt. `done` never rejects; `soFar` describes an attempt that is cut off, and is never true. */
export type Probe<T> = (scope: AttemptScope) => { done: Promise<T>; soFar(): T }

export interface Waited<T> {
  last: T
  ending: 'decided' | 'deadline' | 'stopped'
  attempts: number
  elapsedMs: number
  /** Set where the last attempt was true, but had not been so for long enough. */
  trueForMs?: number
}

export interface WaitOptions<T> extends Timing {
  /** Ends the wait early. */
  signal?: AbortSignal
  /** How many waits are sharing the processor. */
  crowd?(): number
  onAttempt?(observation: T, attempts: number): void
}

const SHORTEST_PAUSE_MS = 20
const PAUSE_PER_WAIT_MS = 5
/** The pause is this many times an attempt's cost, which keeps a wait to a small share of a core. */
const COST_FACTOR = 12
const LONGEST_COST_PAUSE_MS = 1000
/** The share of a core that the process may use while it waits, once the allowance for a quick start is spent. */
const CPU_SHARE = 0.033
const CPU_ALLOWANCE_MS = 300
/** The process may be busy with other things, so the budget stretches a pause only this far. */
const MOST_STRETCH = 8
const LONGEST_SAVING_PAUSE_MS = 2000
/** Even a very short wait gets one real attempt. */
const FIRST_ATTEMPT_MS = 500
/** An attempt that is cut off says less than the one before it, unless it had hung for this long. */
const HUNG_MS = 750

function cpuMs(): number {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1000
}

class Pacer {
  private pace: Pace = { shortestMs: 0, longestMs: 0 }
  private lastCostMs = 0
  private cpuAtFirstPauseMs?: number

  slowTo({ shortestMs, longestMs, demandedMs = 0 }: Pace): void {
    this.pace = {
      shortestMs: Math.max(this.pace.shortestMs, shortestMs),
      longestMs: Math.max(this.pace.longestMs, longestMs),
      demandedMs: Math.max(this.pace.demandedMs ?? 0, demandedMs),
    }
  }

  /** How long the process must rest to be within its share. This sees the collector's and compiler's work too. */
  private overBudgetFor(elapsedMs: number): number {
    const usedMs = cpuMs()
    this.cpuAtFirstPauseMs ??= usedMs
    return (usedMs - this.cpuAtFirstPauseMs - CPU_ALLOWANCE_MS) / CPU_SHARE - elapsedMs
  }

  /** `untilMs` is how soon another attempt would be useful: before the deadline, or as a check becomes stable. */
  nextPause(attempt: {
    costMs: number
    elapsedMs: number
    untilMs: number
    crowd: number
    intervalMs?: number
  }): number {
    const { shortestMs, longestMs, demandedMs = 0 } = this.pace
    // One slow attempt proves nothing: the first also loads code, and any may meet a busy moment.
    const usualCostMs = Math.min(attempt.costMs, this.lastCostMs)
    this.lastCostMs = attempt.costMs
    this.pace = { shortestMs: 0, longestMs: 0 }
    if (attempt.intervalMs !== undefined) return Math.max(attempt.intervalMs, demandedMs)
    const leastMs = Math.max(SHORTEST_PAUSE_MS, PAUSE_PER_WAIT_MS * attempt.crowd)
    const savingMs = Math.min(this.overBudgetFor(attempt.elapsedMs), leastMs * MOST_STRETCH)
    const pause = Math.max(
      leastMs,
      Math.min(savingMs, LONGEST_SAVING_PAUSE_MS),
      Math.min(usualCostMs * COST_FACTOR, LONGEST_COST_PAUSE_MS),
      Math.min(Math.max(attempt.elapsedMs / 10, shortestMs), longestMs),
    )
    return Math.max(
      attempt.untilMs >= SHORTEST_PAUSE_MS ? Math.min(pause, attempt.untilMs) : pause,
      demandedMs,
    )
  }
}

const ATTEMPT_OVER = Object.assign(new Error('the attempt is over'), { name: 'AbortError' })

/** One attempt, cut off at `deadline` or by the signal. Whatever it left open is told to close. */
function attemptOnce<T>(
  probe: Probe<T>,
  scope: Omit<AttemptScope, 'signal'>,
  deadline: number,
  signal?: AbortSignal,
): Promise<{ observation: T; isCut: boolean }> {
  const controller = new AbortController()
  setMaxListeners(0, controller.signal)
  const attempt = probe({ ...scope, signal: controller.signal })
  return new Promise((resolve) => {
    let stopListening = (): void => undefined
    const finish = (observation: T, isCut: boolean): void => {
      cancelTimer?.()
      stopListening()
      resolve({ observation, isCut })
      controller.abort(ATTEMPT_OVER)
    }
    const cut = (): void => finish(attempt.soFar(), true)
    const cancelTimer = deadline < Infinity ? atTime(deadline, cut) : undefined
    stopListening = onAbort(signal, cut)
    void attempt.done.then((observation) => finish(observation, false))
  })
}

/** All retrying happens here. */
export async function waitUntil<T extends Observation>(
  probe: Probe<T>,
  options: WaitOptions<T>,
): Promise<Waited<T>> {
  const { timeoutMs, intervalMs, stableForMs = 0, signal } = options
  const waiting = timeoutMs !== undefined
  const start = now()
  const deadline = start + (timeoutMs ?? Infinity)
  const pacer = new Pacer()
  const scope = { waiting, pace: (pace: Pace) => pacer.slowTo(pace) }
  let last: T | undefined
  let trueSince: number | undefined
  let trueForMs: number | undefined

  for (let attempts = 1; ; attempts++) {
    const began = now()
    const limit = last ? deadline : Math.max(deadline, start + FIRST_ATTEMPT_MS)
    const { observation, isCut } = await attemptOnce(probe, scope, limit, signal)
    const ended = now()
    const costMs = ended - began
    const endWith = (
      last: T,
      ending: Waited<T>['ending'] = signal?.aborted ? 'stopped' : 'deadline',
    ): Waited<T> => ({
      last,
      ending,
      attempts,
      elapsedMs: now() - start,
      trueForMs: ending !== 'decided' && last.result === 'true' ? trueForMs : undefined,
    })
    // An error must not give way to the false of a cut-off attempt.
    if (isCut) return endWith(last && (costMs < HUNG_MS || last.result === 'error') ? last : observation)

    last = observation
    trueSince = last.result === 'true' ? (trueSince ?? ended) : undefined
    trueForMs = trueSince === undefined ? undefined : ended - trueSince
    if (!waiting || (trueForMs === undefined ? last.final : trueForMs >= stableForMs))
      return endWith(last, 'decided')
    options.onAttempt?.(last, attempts)

    const lastChanceMs = deadline - ended - 2 * costMs - SHORTEST_PAUSE_MS
    const untilMs = Math.min(lastChanceMs, trueForMs === undefined ? Infinity : stableForMs - trueForMs)
    const pause = pacer.nextPause({
      costMs,
      elapsedMs: ended - start,
      untilMs,
      crowd: options.crowd?.() ?? 1,
      intervalMs,
    })
    await sleepUntil(Math.min(ended + pause, deadline), signal)
    if (signal?.aborted || ended + pause >= deadline) return endWith(last)
  }
}

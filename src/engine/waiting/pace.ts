/** The pause grows from `shortestMs` to `longestMs` as the wait goes on. */
export interface Pace {
  shortestMs: number
  longestMs: number
  /** A server asked for this pause, so it holds even against a fixed interval. */
  demandedMs?: number
}

export const REMOTE_PACE: Pace = { shortestMs: 200, longestMs: 2000 }

const SHORTEST_PAUSE_MS = 10
/** The last attempt of a wait starts at least this long before the deadline. */
export const DEADLINE_MARGIN_MS = 20
const PAUSE_PER_WAIT_MS = 5
/** The pause is this many times an attempt's cost, which keeps a wait to a small share of a core. */
const COST_FACTOR = 12
const LONGEST_COST_PAUSE_MS = 1000
/** A quicker attempt, such as a refused connection, is paced only by the CPU budget. */
const CHEAP_ATTEMPT_MS = 3
/** The share of a core that the process may use while it waits, once the allowance for a quick start is spent. */
const CPU_SHARE = 0.033
const CPU_ALLOWANCE_MS = 600
/** The process may use CPU for other work, so the budget stretches a pause by this factor at most. */
const MAX_STRETCH = 16
const LONGEST_SAVING_PAUSE_MS = 2000

function cpuMs(): number {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1000
}

/** Chooses the pause between two attempts. */
export class Pacer {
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

  /**
   * How long the process must idle to be within its CPU share. The measure includes garbage collection and
   * compilation.
   */
  private overBudgetFor(elapsedMs: number): number {
    const usedMs = cpuMs()
    this.cpuAtFirstPauseMs ??= usedMs
    return (usedMs - this.cpuAtFirstPauseMs - CPU_ALLOWANCE_MS) / CPU_SHARE - elapsedMs
  }

  /**
   * `untilMs` is the latest useful time for the next attempt: just before the deadline, or when a check becomes
   * stable.
   */
  nextPause(attempt: {
    costMs: number
    elapsedMs: number
    untilMs: number
    concurrentWaits: number
    intervalMs?: number
  }): number {
    const { shortestMs, longestMs, demandedMs = 0 } = this.pace
    // The cheaper of the last two attempts counts, since the first attempt also loads code and any attempt may be
    // delayed.
    const usualCostMs = Math.min(attempt.costMs, this.lastCostMs)
    this.lastCostMs = attempt.costMs
    this.pace = { shortestMs: 0, longestMs: 0 }
    if (attempt.intervalMs !== undefined) return Math.max(attempt.intervalMs, demandedMs)
    const leastMs = Math.max(SHORTEST_PAUSE_MS, PAUSE_PER_WAIT_MS * attempt.concurrentWaits)
    const savingMs = Math.min(this.overBudgetFor(attempt.elapsedMs), leastMs * MAX_STRETCH)
    const pause = Math.max(
      leastMs,
      Math.min(savingMs, LONGEST_SAVING_PAUSE_MS),
      usualCostMs < CHEAP_ATTEMPT_MS ? 0 : Math.min(usualCostMs * COST_FACTOR, LONGEST_COST_PAUSE_MS),
      Math.min(Math.max(attempt.elapsedMs / 10, shortestMs), longestMs),
    )
    return Math.max(
      attempt.untilMs >= DEADLINE_MARGIN_MS ? Math.min(pause, attempt.untilMs) : pause,
      demandedMs,
    )
  }
}

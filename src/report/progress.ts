import type { Progress } from '../engine/evaluating/retry-unit.js'
import { formatDuration } from '../support/duration.js'
import { now } from '../support/timers.js'
import { listSome, plural } from '../support/wording.js'
import type { Redactor } from './redact.js'

const HEARTBEAT_MS = 10_000
const LIVE_REFRESH_MS = 250
/**
 * A reason that contains a counter or a time changes at every attempt. After this many lines, one is logged per
 * second.
 */
const UNTHROTTLED_LINES = 10
const THROTTLE_MS = 1000

export interface ProgressSink {
  line(text: string): void
  /** Replaces the current line on a terminal. Empty text clears the line. */
  live?(text: string): void
}

interface Waiting {
  progress: Progress
  shown: string
  shownAt: number
  lines: number
}

/** Logs what a wait is waiting for, whenever the reason changes and every ten seconds. */
export class ProgressLog {
  private readonly start = now()
  private readonly waiting = new Map<string, Waiting>()
  private readonly timer: NodeJS.Timeout

  constructor(
    private readonly sink: ProgressSink,
    private readonly redactor: Redactor,
  ) {
    this.timer = setInterval(() => this.tick(), sink.live ? LIVE_REFRESH_MS : HEARTBEAT_MS).unref()
  }

  update(progress: Progress): void {
    const key = progress.name ?? ''
    if (progress.state === 'passed' || progress.state === 'ended') {
      const isWorthLogging = this.waiting.delete(key) && progress.state === 'passed' && this.waiting.size > 0
      if (isWorthLogging && !this.sink.live)
        this.sink.line(this.withElapsed(`${this.redactor.line(key)} is ready`))
      return
    }
    const known = this.waiting.get(key) ?? { progress, shown: '', shownAt: -Infinity, lines: 0 }
    this.waiting.set(key, Object.assign(known, { progress }))
    const text = progressSentence(progress)
    const isDue = known.lines < UNTHROTTLED_LINES || now() - known.shownAt >= THROTTLE_MS
    if (this.sink.live || text === known.shown || !isDue) return
    Object.assign(known, { shown: text, shownAt: now(), lines: known.lines + 1 })
    this.sink.line(this.withElapsed(this.redactor.line(text)))
  }

  stop(): void {
    clearInterval(this.timer)
    this.sink.live?.('')
  }

  private tick(): void {
    const sentences = [...this.waiting.values()].map(
      ({ progress }) => `${progressSentence(progress)} (${plural(progress.attempts, 'attempt')})`,
    )
    const text = this.withElapsed(
      this.redactor.line(`still ${listSome(sentences, 3, '; ') || 'waiting for an answer'}`),
    )
    if (this.sink.live) this.sink.live(text)
    else this.sink.line(text)
  }

  private withElapsed(text: string): string {
    return `… ${formatDuration(now() - this.start)}  ${text}`
  }
}

function progressSentence({ name, state, reason }: Progress): string {
  const subject = name === undefined ? '' : ` for ${name}`
  return state === 'steadying'
    ? `waiting${subject || ' for it'} to stay true: ${reason}`
    : `waiting${subject}: ${reason}`
}

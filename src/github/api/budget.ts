import type { Pace } from '../../engine/waiting/pace.js'
import { header, messageIn, type Reply } from './request.js'

/** This many requests may be made before polling slows down. */
const BURST = 30
/** This rate is 450 requests an hour, which leaves more than half of a workflow token's 1000 to other steps. */
const MS_PER_REQUEST = 8000
const SHORTEST_PAUSE_MS = 2000
const LONGEST_PAUSE_MS = 20_000
/** GitHub advises this pause when a rate-limit reply states no time. */
const UNSTATED_PAUSE_MS = 60_000
const SECOND_MS = 1000

/** A token bucket for the requests that count against the rate limit. All the waits of a run share it. */
export class Budget {
  /** The time at which the bucket will be full again. */
  private paidAt = -Infinity

  charge(time: number): void {
    this.paidAt = Math.max(this.paidAt, time) + MS_PER_REQUEST
  }

  pace(time: number): Pace {
    const debtMs = this.paidAt - time - BURST * MS_PER_REQUEST
    return { shortestMs: Math.max(SHORTEST_PAUSE_MS, debtMs), longestMs: Math.max(LONGEST_PAUSE_MS, debtMs) }
  }
}

export const isRateLimited = (reply: Reply): boolean =>
  reply.status === 429 ||
  (reply.status === 403 &&
    (header(reply, 'retry-after') !== undefined ||
      /rate limit|abuse detection/i.test(messageIn(reply)) ||
      header(reply, 'x-ratelimit-remaining') === '0'))

/** The pause that a rate-limit or server-error reply asks for. Absolute times are compared with the server's clock. */
export function demandedPause(reply: Reply): number {
  const serverTime = Date.parse(header(reply, 'date') ?? '') || Date.now()
  const retryAfter = header(reply, 'retry-after') ?? ''
  const stated = /^\d+$/.test(retryAfter)
    ? Number(retryAfter) * SECOND_MS
    : Date.parse(retryAfter) - serverTime
  if (!Number.isNaN(stated)) return Math.max(stated, 0)
  if (!isRateLimited(reply)) return 0
  const untilReset = Number(header(reply, 'x-ratelimit-reset')) * SECOND_MS - serverTime
  const isUsedUp = header(reply, 'x-ratelimit-remaining') === '0' && !Number.isNaN(untilReset)
  return isUsedUp ? Math.max(untilReset, SECOND_MS) : UNSTATED_PAUSE_MS
}

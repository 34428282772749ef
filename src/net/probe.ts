import type { Context } from '../engine/declaring/context.js'
import { type Finding, finding } from '../engine/answers/explanation.js'
import { type Pace, REMOTE_PACE } from '../engine/waiting/pace.js'
import { NoAnswer, NotYet } from '../support/errors.js'
import { isLoopback } from './hosts.js'

/** The other side is not there, or does not serve. The message follows its name: `refused the connection`. */
export class Unreachable extends NotYet {}

export interface Target {
  /** As the reason shows it, without credentials. */
  shown: string
  /** None for a Unix socket. */
  host?: string
  /** The time limit that the user gave it. */
  ownLimitMs?: number
}

/** For an attempt that costs the server a process, a password hash or a line in its log. */
export const COSTLY_PACE: Pace = { shortestMs: 100, longestMs: 1000 }

/** Runs one network attempt. Its failures to connect and its silence both come out as `Unreachable`. */
export async function reach<T>(
  { host, ownLimitMs }: Target,
  context: Context,
  attempt: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  if (host !== undefined && !isLoopback(host)) context.pace(REMOTE_PACE)
  try {
    return await context.network(attempt, ownLimitMs)
  } catch (error) {
    throw error instanceof NoAnswer ? new Unreachable(`gave ${error.message}`) : error
  }
}

/** One look at a server, which is false where the server cannot be reached. The target's name leads the reason. */
export async function probe(
  target: Target,
  context: Context,
  look: (signal: AbortSignal) => Promise<Finding>,
): Promise<Finding> {
  try {
    const found = await reach(target, context, look)
    return { ...found, reason: `${target.shown} ${found.reason}` }
  } catch (error) {
    if (error instanceof Unreachable) return finding(false, `${target.shown} ${error.message}`)
    throw error
  }
}

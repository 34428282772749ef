import type { Context } from '../engine/declaring/context.js'
import { type Verdict, verdict } from '../engine/model/explanation.js'
import { type Pace, REMOTE_PACE } from '../engine/waiting/pace.js'
import { type Evidence, NoAnswer, NotYet } from '../support/errors.js'
import { isLoopback } from './hosts.js'

/** The other side is not there, or does not serve. The message follows its name: `refused the connection`. */
export class Unreachable extends NotYet {
  readonly doubt?: string

  constructor(message: string, { doubt, evidence }: Pick<Sight, 'doubt' | 'evidence'> = {}) {
    super(message, { evidence })
    this.doubt = doubt
  }
}

/** What one look at a server found. Both texts follow the server's name. */
export interface Sight extends Verdict {
  doubt?: string
}

/** For a server that is there, but would not say. `what` is what it did: `refuses the login`. */
export const stillRunning = (what: string): string =>
  `${what}, so it is running and may be well; to ask whether it is gone, write not socket(…)`

/** What a server said, unless that is nothing or no text. */
export const textEvidence = (title: string, text: string): Evidence[] | undefined =>
  text.trim() === '' || text.includes('\0') ? undefined : [{ title, text, keep: 'start' }]

/** These are about the client or the server, and not about what was asked for. */
export const saysNothing = (status: number): boolean => [401, 403, 429].includes(status) || status >= 500

export function doubtAboutRefusal({
  status,
  lacksCertificate,
}: {
  status: number
  lacksCertificate: boolean
}): string | undefined {
  return saysNothing(status) || lacksCertificate
    ? `answered ${status}, which says nothing about what is there; ask for the status that is meant, as in http(…, status='${status}') or status='404'`
    : undefined
}

/** It outlived antgate's own time limit, which no `quiet` excuses. */
class Silent extends Unreachable {}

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
    throw error instanceof NoAnswer ? new Silent(`gave ${error.message}`) : error
  }
}

/** The false for a server that cannot be reached. Any other error goes on its way. */
export function sightOf(error: unknown): Sight {
  if (!(error instanceof Unreachable)) throw error
  return { ...verdict(false, error.message), doubt: error.doubt, evidence: error.evidence }
}

/** The error for a value that is to be read from a server that cannot be reached. */
export function unreadable(shown: string, error: unknown): unknown {
  if (error instanceof NoAnswer) return new NoAnswer(`${shown} gave ${error.message} that was complete`)
  if (!(error instanceof Unreachable)) return error
  return new (error instanceof Silent ? NoAnswer : NotYet)(`${shown} ${error.message}`, {
    evidence: error.evidence,
  })
}

/** One look at a server, which is false where the server cannot be reached. The target's name leads the reason. */
export async function probe(
  target: Target,
  context: Context,
  look: (signal: AbortSignal) => Promise<Sight>,
): Promise<Verdict> {
  const { doubt, ...found } = await reach(target, context, look).catch(sightOf)
  if (doubt) context.doubt(`${target.shown} ${doubt}`)
  return { ...found, reason: `${target.shown} ${found.reason}` }
}

import type { Context } from '../engine/declaring/context.js'
import { type Verdict, verdict } from '../engine/model/explanation.js'
import { type Pace, REMOTE_PACE } from '../engine/waiting/pace.js'
import { type Evidence, NoAnswer, NotYet } from '../support/errors.js'
import { isLoopback } from './hosts.js'

/** The server is absent or not serving. The message follows the server's name, as in `refused the connection`. */
export class Unreachable extends NotYet {
  readonly doubt?: string

  constructor(message: string, { doubt, evidence }: Pick<ProbeVerdict, 'doubt' | 'evidence'> = {}) {
    super(message, { evidence })
    this.doubt = doubt
  }
}

/** The verdict of one probe. Both `reason` and `doubt` follow the server's name. */
export interface ProbeVerdict extends Verdict {
  doubt?: string
}

/**
 * The doubt for a server that is running but does not report its state. `what` is its reaction, such as `refuses the
 * login`.
 */
export const stillRunning = (what: string): string =>
  `${what}, so it is running and may be well; to ask whether it is gone, write not socket(…)`

/** A server's reply as evidence, unless the reply is empty or binary. */
export const textEvidence = (title: string, text: string): Evidence[] | undefined =>
  text.trim() === '' || text.includes('\0') ? undefined : [{ title, text, keep: 'start' }]

/** These statuses describe the client or the server, and not the requested resource. */
export const isInconclusiveStatus = (status: number): boolean =>
  [401, 403, 429].includes(status) || status >= 500

export function doubtAboutRefusal({
  status,
  lacksCertificate,
}: {
  status: number
  lacksCertificate: boolean
}): string | undefined {
  return isInconclusiveStatus(status) || lacksCertificate
    ? `answered ${status}, which says nothing about what is there; ask for the status that is meant, as in http(…, status='${status}') or status='404'`
    : undefined
}

/** The probe exceeded antgate's own time limit. `quiet` does not suppress this error. */
class TimedOut extends Unreachable {}

export interface Target {
  /** The target's name in a reason, without credentials. */
  shown: string
  /** Undefined for a Unix socket. */
  host?: string
  /** The time limit that the user gave the probe. */
  ownLimitMs?: number
}

/** The pace for an attempt that costs the server a process, a password hash or a line in its log. */
export const COSTLY_PACE: Pace = { shortestMs: 100, longestMs: 1000 }

/** Runs one network attempt. Both a connection failure and a timeout are thrown as `Unreachable`. */
export async function reach<T>(
  { host, ownLimitMs }: Target,
  context: Context,
  attempt: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  if (host !== undefined && !isLoopback(host)) context.pace(REMOTE_PACE)
  try {
    return await context.network(attempt, ownLimitMs)
  } catch (error) {
    throw error instanceof NoAnswer ? new TimedOut(`gave ${error.message}`) : error
  }
}

/** Turns `Unreachable` into a false verdict, and rethrows any other error. */
export function toUnreachableVerdict(error: unknown): ProbeVerdict {
  if (!(error instanceof Unreachable)) throw error
  return { ...verdict(false, error.message), doubt: error.doubt, evidence: error.evidence }
}

/** The error for a value that is to be read from a server that cannot be reached. */
export function unreadable(shown: string, error: unknown): unknown {
  if (error instanceof NoAnswer) return new NoAnswer(`${shown} gave ${error.message} that was complete`)
  if (!(error instanceof Unreachable)) return error
  return new (error instanceof TimedOut ? NoAnswer : NotYet)(`${shown} ${error.message}`, {
    evidence: error.evidence,
  })
}

/**
 * Probes a server once. The verdict is false if the server cannot be reached, and its reason starts with the
 * target's name.
 */
export async function probe(
  target: Target,
  context: Context,
  attempt: (signal: AbortSignal) => Promise<ProbeVerdict>,
): Promise<Verdict> {
  const { doubt, ...found } = await reach(target, context, attempt).catch(toUnreachableVerdict)
  if (doubt) context.doubt(`${target.shown} ${doubt}`)
  return { ...found, reason: `${target.shown} ${found.reason}` }
}

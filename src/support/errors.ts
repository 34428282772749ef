import type { Position } from './position.js'
import type { Code, Problem } from './problems.js'

/**
 * Lines that support a reason, such as a program's last output. They are raw, and the report redacts and truncates
 * them.
 */
export interface Evidence {
  /** A phrase such as `the last lines of server.log`. */
  title: string
  text: string
  /** Which end of the text to show if it is too long. */
  keep: 'start' | 'end'
}

export interface ErrorDetails {
  at?: Position
  /** The offset just past what is at fault. */
  end?: number
  /** The problem code and the fix that the checker reports for this error. */
  problem?: Pick<Problem, 'code' | 'fix'>
  /** The attribute at fault. The caret points at it, and the wait goes on only if its value may change. */
  attribute?: string
  evidence?: Evidence[]
}

/** An error that another attempt would repeat, so it ends a wait at once unless `retry` is set. */
export class GateError extends Error {
  at?: Position
  readonly end?: number
  readonly problem?: ErrorDetails['problem']
  readonly attribute?: string
  readonly evidence?: Evidence[]
  retry = false

  constructor(message: string, details: ErrorDetails = {}) {
    super(message)
    this.at = details.at
    this.end = details.end
    this.problem = details.problem
    this.attribute = details.attribute
    this.evidence = details.evidence
  }
}

/** Something is not available yet. A wait retries this error, and reports it at the deadline. */
export class NotYet extends GateError {
  override retry = true
}

/** A network attempt exceeded the timeout that applies when there is no wait. */
export class NoAnswer extends NotYet {}

export function raise(error: Error): never {
  throw error
}

export const messageOf = (error: unknown): string =>
  typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error)

/** The `code` of a system error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code
  return typeof code === 'string' ? code : undefined
}

/** Converts anything thrown to a `GateError` with a position. System errors may be temporary, so they are retried. */
export function toGateError(error: unknown, at?: Position): GateError {
  if (error instanceof GateError) {
    error.at ??= at
    return error
  }
  const fromSystem = error instanceof Error && 'syscall' in error
  return new (fromSystem ? NotYet : GateError)(messageOf(error), { at })
}

/** Converts an error to a problem. `code` and `at` are the defaults if the error has none. */
export function problemOf(thrown: unknown, code: Code, at: Position): Problem {
  const error = toGateError(thrown)
  return { code, ...error.problem, message: error.message, at: error.at ?? at, end: error.end }
}

export const errorOf = ({ code, fix, message, at, end }: Problem): GateError =>
  new GateError(message, { at, end, problem: { code, fix } })

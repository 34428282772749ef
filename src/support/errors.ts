import type { Position } from './position.js'
import type { Code, Problem } from './problems.js'

/** Lines that back a reason up, such as a program's last ones. They are raw: the report redacts and bounds them. */
export interface Evidence {
  /** `the last lines of server.log` */
  title: string
  text: string
  /** Which end of the text to show, where it is too long. */
  keep: 'start' | 'end'
}

export interface ErrorDetails {
  at?: Position
  /** The offset just past what is at fault. */
  end?: number
  /** What the checker reports it as. */
  problem?: Pick<Problem, 'code' | 'fix'>
  /** The attribute at fault. The caret points at it, and the wait goes on only if its value may change. */
  attribute?: string
  evidence?: Evidence[]
}

/** A mistake that another attempt would repeat: it ends a wait at once. */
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

/** Something that is not there yet: retried while waiting, and an error at the deadline. */
export class NotYet extends GateError {
  override retry = true
}

/** A network attempt outlived the limit that applies without a wait. */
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

/** Gives anything thrown a place. System errors describe the world, which may change, so they are retried. */
export function toGateError(error: unknown, at?: Position): GateError {
  if (error instanceof GateError) {
    error.at ??= at
    return error
  }
  const fromSystem = error instanceof Error && 'syscall' in error
  return new (fromSystem ? NotYet : GateError)(messageOf(error), { at })
}

/** `code` and `at` stand in for what the error does not say. */
export function problemOf(thrown: unknown, code: Code, at: Position): Problem {
  const error = toGateError(thrown)
  return { code, ...error.problem, message: error.message, at: error.at ?? at, end: error.end }
}

export const errorOf = ({ code, fix, message, at, end }: Problem): GateError =>
  new GateError(message, { at, end, problem: { code, fix } })

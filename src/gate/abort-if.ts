import type { Result } from '../engine/model/explanation.js'
import type { Check } from '../engine/model/raw-report.js'
import { Project, type Run } from '../engine/declaring/project.js'
import type { Attempt, AttemptRunner } from '../engine/evaluating/attempt.js'
import type { RetryUnit } from '../engine/evaluating/retry-unit.js'
import { type Timing, waitUntil } from '../engine/waiting/waiting.js'
import { errorOf, GateError, NotYet, toGateError } from '../support/errors.js'
import { makeSource, type Parsed, parseSource } from '../syntax/parse.js'
import { type Problem, severityOf } from '../support/problems.js'
import { checkSource, type SourceScope } from './check-source.js'
import { toRetryUnits } from './retry-units.js'
import { valuesUsedBy } from './dependencies.js'

/** Prefixes an error with `abort-if`, or its line and column would seem to refer to the condition. */
function named(thrown: unknown): GateError {
  const { message, at, evidence } = toGateError(thrown)
  return new GateError(`abort-if: ${message}`, { at, evidence })
}

export async function parseAbortIf(text: string, source: Parsed): Promise<Parsed> {
  try {
    const parsed = await parseSource(makeSource(text))
    if (parsed.kind !== 'single' || parsed.body.syntax !== 'expression')
      throw new GateError('this takes one expression, not a checklist or XML; join several with or')
    const entries = source.kind === 'checklist' ? source.entries : []
    const values = entries.flatMap(({ name, isValue }) => (isValue ? name : []))
    const [used] = valuesUsedBy(parsed.body, new Set(values))
    if (used)
      throw new GateError(`${used} is a value of the checklist, which this cannot see; make it a property`)
    return parsed
  } catch (error) {
    throw named(error)
  }
}

const UNNAMED = { name: 'abort-if', named: false, advisory: false, timedOut: false, attempts: 1 }

type PollOptions = Timing & { signal: AbortSignal }

/** Implements the input `abort-if`. Its result is reported as a check that is false when the expression holds. */
export class AbortIf {
  /** The error of the last attempt when `watch` ended, if any. */
  lastError?: GateError

  private constructor(
    private readonly runner: AttemptRunner,
    private readonly run: Run,
  ) {}

  static async create(parsed: Parsed, scope: SourceScope): Promise<AbortIf> {
    const { run } = scope
    const { parts, problems, fatalError } = await checkSource(parsed, scope)
    const error = scope.isRun ? undefined : problems.find(({ code }) => severityOf(code) === 'error')
    if (fatalError ?? error) throw named(fatalError ?? errorOf(error as Problem))
    for (const { message } of problems) run.warn(`abort-if: ${message}`)
    return new AbortIf((toRetryUnits(parts, undefined, run)[0] as RetryUnit).runAttempt, run)
  }

  /** Polls the expression. Resolves to the check that must end the wait, or to undefined if the signal aborts first. */
  async watch(options: PollOptions): Promise<Check | undefined> {
    const { check, isDecided } = await this.pollUntil(({ result }) => result === 'false', {
      ...options,
      timeoutMs: Infinity,
    })
    this.lastError = check.error
    return isDecided && check.result !== 'true' ? check : undefined
  }

  /**
   * Evaluates the expression again before a pass. Resolves to a blocking check unless the expression is definitely
   * false.
   */
  async checkBeforePass(options: PollOptions): Promise<Check | undefined> {
    const { check } = await this.pollUntil(({ result }) => result !== 'error', options)
    if (check.result !== 'true') return check
    for (const { message } of check.doubts ?? []) this.run.warn(`abort-if: ${message}`)
    return undefined
  }

  private async pollUntil(
    isEnough: (check: Check) => boolean,
    options: PollOptions,
  ): Promise<{ check: Check; isDecided: boolean }> {
    const toAttemptResult = (attempt: Attempt, isCut = false) => {
      const check = this.asCheck(attempt, isCut)
      return { check, result: isEnough(check) ? ('true' as const) : ('false' as const), final: attempt.final }
    }
    const { last, ending } = await waitUntil((scope) => {
      const attempt = this.runner(new Project(this.run), scope)
      return {
        done: attempt.done.then((found) => toAttemptResult(found)),
        soFar: () => toAttemptResult(attempt.soFar(), true),
      }
    }, options)
    return { check: last.check, isDecided: ending === 'decided' }
  }

  private asCheck({ checks, result, reason, message }: Attempt, isCut: boolean): Check {
    const { explanation, error: thrown, at } = checks[0] as Check
    const check = (result: Result, label: string, more: Partial<Check>): Check => ({
      ...UNNAMED,
      at,
      result,
      reason,
      explanation: {
        name: 'abort-if',
        result,
        reason: label,
        at,
        children: explanation ? [explanation] : [],
      },
      ...more,
    })
    if (result === 'true') return check('false', 'holds', { reason: `abort-if holds: ${reason}`, message })
    // A false expression lets the gate pass, so its doubts count. Doubts about absent data are ignored, because a
    // sign of failure is normally absent until something fails.
    const doubts = explanation?.doubts?.filter(({ isOfAbsentData }) => !isOfAbsentData) ?? []
    const doubt = this.run.strict ? doubts[0] : undefined
    const cause = isCut ? new NotYet(reason) : (thrown ?? (doubt && new NotYet(doubt.message, doubt)))
    if (!cause) return check('true', '', { doubts })
    const error = named(cause)
    return check('error', '', { reason: error.message, error })
  }
}

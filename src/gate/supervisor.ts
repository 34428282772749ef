// Runs the checks under the inputs `start` and `abort-if`, either of which can end the wait and forbid a pass.
import { type Check, type RawReport, worstResult } from '../engine/model/raw-report.js'
import type { Run } from '../engine/declaring/project.js'
import { runUnits } from '../engine/evaluating/run-units.js'
import { UNFINISHED } from '../engine/evaluating/interrupted.js'
import type { UnitOptions, RetryUnit } from '../engine/evaluating/retry-unit.js'
import { GateError } from '../support/errors.js'
import { catchUpOnEvents, now, onAbort } from '../support/timers.js'
import type { Parsed } from '../syntax/parse.js'
import type { Element } from '../syntax/tree.js'
import { AbortIf, parseAbortIf } from './abort-if.js'
import type { SourceScope } from './check-source.js'
import type { Options } from './options.js'
import {
  LOG_PROPERTY,
  runWithStart,
  type Start,
  launchStart,
  warnAboutStart,
} from './start/run-with-start.js'
import type { StartCommand } from './start/command.js'
import { treesOf } from './retry-units.js'

/** The minimum time for the final evaluation of `abort-if`. */
const MIN_FINAL_ABORT_IF_MS = 1000

/**
 * Adjusts a check whose wait was stopped early. A retryable error becomes false, and an unnamed, unfinished check
 * is dropped.
 */
function asStopped(check: Check): Check[] {
  if (!check.named && check.reason.endsWith(UNFINISHED)) return []
  return [check.error?.retry ? { ...check, result: 'false', error: undefined } : check]
}

function failureOf({ state }: StartCommand): Check {
  const error = new GateError(`the start command ${state}`)
  const at = { source: { text: '' }, offset: 0 }
  const identity = { name: 'start', named: false, advisory: false, at }
  return { ...identity, result: 'error', reason: error.message, error, timedOut: false, attempts: 1 }
}

/** Attaches the start command's last lines to the first check that kept the gate from passing. */
function withEvidence(checks: Check[], started: StartCommand): Check[] {
  const first = checks.find((check) => worstResult([check]) !== 'true')
  if (!first) return checks
  const { result, reason, at } = first
  const explanation = first.explanation ?? { name: reason, result, reason: '', at, children: [] }
  const withLog = { ...explanation, evidence: [started.lastLines(), ...(explanation.evidence ?? [])] }
  return checks.with(checks.indexOf(first), { ...first, explanation: withLog })
}

async function supervise(
  units: RetryUnit[],
  run: Run,
  options: UnitOptions,
  start?: Start,
  abortIf?: AbortIf,
): Promise<RawReport> {
  const began = now()
  const started = start?.started
  const { timeoutMs, intervalMs } = options
  const [whole, watch] = [new AbortController(), new AbortController()]
  const { signal } = whole
  const stopListening = onAbort(options.signal, () => whole.abort())
  void started?.ended.then(() => started.hasFailed && whole.abort())
  const watched = abortIf?.watch({ intervalMs, signal: watch.signal })
  void watched?.then((check) => check && whole.abort())
  try {
    const watchedOptions = { ...options, signal }
    const rawReport = await (start
      ? runWithStart(start, units, run, watchedOptions)
      : runUnits(units, run, watchedOptions))
    const hasPassed = rawReport.result === 'true'
    watch.abort()
    let blocker = await watched
    if (!blocker && hasPassed && !signal.aborted) {
      const leftMs = timeoutMs && Math.max(began + timeoutMs - now(), MIN_FINAL_ABORT_IF_MS)
      blocker = await abortIf?.checkBeforePass({ timeoutMs: leftMs, intervalMs, signal })
    } else if (!blocker && !signal.aborted && abortIf?.lastError) run.warn(abortIf.lastError.message)
    await catchUpOnEvents()

    if (start && !hasPassed && !signal.aborted) warnAboutStart(start, run, timeoutMs !== undefined)
    const cause = started?.hasFailed ? failureOf(started) : blocker
    const checks = cause ? [cause, ...rawReport.checks.flatMap(asStopped)] : rawReport.checks
    return {
      ...rawReport,
      result: worstResult(checks),
      checks: started ? withEvidence(checks, started) : checks,
      elapsedMs: now() - began,
    }
  } finally {
    stopListening()
    watch.abort()
    whole.abort()
  }
}

export interface Supervisor {
  /** The element trees of `abort-if`, whose declarations must be loaded too. */
  trees: Element[]
  /** Declares `start.log`, which gets its value just before the command starts. */
  declareProperties(run: Run): void
  /** Checks `abort-if`, and returns a replacement for `runUnits`. Nothing starts until that replacement is called. */
  prepare(scope: SourceScope): Promise<typeof runUnits>
}

export async function createSupervisor(given: Options, source: Parsed): Promise<Supervisor> {
  const parsed = given.abortIf?.trim() ? await parseAbortIf(given.abortIf, source) : undefined
  const command = given.start?.trim() ? given.start : undefined
  return {
    trees: parsed ? treesOf(parsed) : [],
    declareProperties({ defaults }) {
      const entries = source.kind === 'checklist' ? source.entries : []
      const isTaken = entries.some(({ name, isValue }) => name === (isValue ? 'start' : LOG_PROPERTY))
      if (command && !isTaken) defaults.set(LOG_PROPERTY, '')
    },
    async prepare(scope) {
      const { run } = scope
      const abortIf = parsed && (await AbortIf.create(parsed, scope))
      return async (units, _, options) => {
        await catchUpOnEvents()
        options.signal?.throwIfAborted()
        const started = command ? await launchStart(command, units, run, given) : undefined
        return supervise(units, run, options, started, abortIf)
      }
    },
  }
}

// Runs the checks while the `start` command runs, and detects a pass that did not depend on that command.
import { type Check, type RawReport, worstResult } from '../../engine/model/raw-report.js'
import type { Run } from '../../engine/declaring/project.js'
import { runUnits } from '../../engine/evaluating/run-units.js'
import { holdsAlready } from '../../engine/evaluating/read-only-attempts.js'
import type { UnitOptions, Progress, RetryUnit } from '../../engine/evaluating/retry-unit.js'
import { startCommandState } from '../../engine/waiting/starting.js'
import { NotYet } from '../../support/errors.js'
import { catchUpOnEvents, now, sleepUntil } from '../../support/timers.js'
import type { StartCommand } from './command.js'
import { hintAboutLines } from './lines.js'
import { createLog, removeLog } from './log.js'

/** A command may fail just after it has done what the checks wait for. */
const SETTLE_MS = 100
/** How long to wait for the command to fail if a check passed at once, since an older server may be using its port. */
const TIME_TO_FAIL_MS = 1500
/** The time limit for testing whether the condition already holds before the command starts. */
const PRECHECK_TIMEOUT_MS = 2000

export const LOG_PROPERTY = 'start.log'
const HELD_BEFORE =
  'the condition held before the start command began, and that still runs, so an older server may have answered; ' +
  `stop that one first, or also wait for a line that the command prints: contains(read(${LOG_PROPERTY}), '…')`

export interface Start {
  command: string
  started: StartCommand
  /** The whole condition held before the command began. */
  heldBefore: boolean
}

interface LaunchOptions {
  host?: { isAction?: boolean; onStart(command: StartCommand): void }
  signal?: AbortSignal
}

export async function launchStart(
  command: string,
  units: RetryUnit[],
  run: Run,
  { host, signal }: LaunchOptions,
): Promise<Start> {
  const { StartCommand } = await import('./command.js')
  const log = createLog(run.env)
  if (run.defaults.has(LOG_PROPERTY)) run.defaults.set(LOG_PROPERTY, log)
  try {
    const heldBefore = await holdsAlready(units, run, { deadline: now() + PRECHECK_TIMEOUT_MS, signal })
    await catchUpOnEvents()
    signal?.throwIfAborted()
    const starting = run.store.get(startCommandState)
    starting.since = Date.now()
    const started = await StartCommand.start(command, log, run, host?.isAction ?? false)
    host?.onStart(started)
    void started.ended.then(() => (starting.since = undefined))
    return { command, started, heldBefore }
  } catch (error) {
    await removeLog(log)
    throw error
  }
}

/** Adds the doubt that the start command made no difference to the first required check. */
function withDoubt(checks: Check[], { strict }: Run, timedOut: boolean): Check[] {
  const first = checks.find(({ isValue, advisory }) => !isValue && !advisory) ?? checks[0]
  return checks.map((check) => {
    if (check !== first) return check
    const doubt = { message: HELD_BEFORE, at: check.at }
    const doubted = { ...check, doubts: [...(check.doubts ?? []), doubt] }
    if (!strict) return doubted
    const error = new NotYet(HELD_BEFORE, doubt)
    return { ...doubted, result: 'error', reason: HELD_BEFORE, note: undefined, error, timedOut }
  })
}

/** Runs the checks while the start command runs. A pass that may not depend on the command gets a doubt. */
export async function runWithStart(
  { started, heldBefore }: Start,
  units: RetryUnit[],
  run: Run,
  options: UnitOptions,
): Promise<RawReport> {
  const began = now()
  const { timeoutMs, signal } = options
  const untilEnded = (time: number) => Promise.race([started.ended, sleepUntil(time, signal)])
  const awaited = new Set<string | undefined>()
  const onProgress = (progress: Progress): void => {
    if (progress.state === 'waiting') awaited.add(progress.name)
    options.onProgress(progress)
  }
  const rawReport = await runUnits(units, run, { ...options, onProgress })
  const hasPassed = rawReport.result === 'true'
  const heldAtOnce = hasPassed && units.some(({ entry }) => !entry?.isValue && !awaited.has(entry?.name))
  await untilEnded(Math.max(now() + SETTLE_MS, heldAtOnce ? began + TIME_TO_FAIL_MS : 0))

  // If a check was false for a while, the command must have restarted the server.
  const wasDown = units.some(({ entry }) => !entry?.advisory && awaited.has(entry?.name))
  if (!hasPassed || !heldBefore || wasDown || !started.isRunning || signal?.aborted) return rawReport
  if (run.strict && timeoutMs !== undefined) {
    // The doubt is dropped if the command exits, as `docker compose up -d` does, but the checks must then hold again.
    options.onProgress({ state: 'waiting', reason: HELD_BEFORE, attempts: 1 })
    await untilEnded(began + timeoutMs)
    options.onProgress({ state: 'ended', reason: '', attempts: 1 })
    if (started.hasFailed || signal?.aborted) return rawReport
    if (!started.isRunning) return runUnits(units, run, { ...options, timeoutMs: began + timeoutMs - now() })
  }
  const checks = withDoubt(rawReport.checks, run, timeoutMs !== undefined)
  return { ...rawReport, result: worstResult(checks), checks }
}

/** Warns if the way in which `start` is used may be why the condition did not hold. */
export function warnAboutStart({ command, started, heldBefore }: Start, run: Run, waits: boolean): void {
  if (heldBefore) return
  if (!waits) return run.warn('without wait, the condition is asked only once, as the start command begins')
  const hint = started.isRunning && hintAboutLines(command, started.pid, run.platform)
  if (hint) run.warn(hint)
}

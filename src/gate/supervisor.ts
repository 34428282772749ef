// Runs the checks under the inputs `start` and `abort-if`, either of which can end the wait and forbid a pass.
import { type Check, type Outcome, worstResult } from '../engine/answers/outcome.js'
import type { Run } from '../engine/declaring/project.js'
import { type CheckOptions, type Progress, runSubjects, type Subject } from '../engine/evaluating/checks.js'
import { UNFINISHED } from '../engine/evaluating/cut-off.js'
import { startingOf } from '../engine/waiting/starting.js'
import { type Evidence, GateError } from '../support/errors.js'
import { catchUpOnEvents, now, onAbort, sleepUntil } from '../support/timers.js'
import type { Parsed } from '../syntax/parse.js'
import type { Element } from '../syntax/tree.js'
import { AbortIf, parseAbortIf } from './abort-if.js'
import type { SourceScope } from './check-source.js'
import type { Options } from './options.js'
import type { StartCommand } from './start/command.js'
import { treesOf } from './subjects.js'

/** A command may fail just after it has done what the checks wait for. */
const SETTLE_MS = 100
/** A check that held at once may have met an older server, on whose port the command is about to fail. */
const TIME_TO_FAIL_MS = 1500
/** The least time that `abort-if` gets for its last answer. */
const LAST_LOOK_MS = 1000

async function start(command: string, run: Run, { host }: Options): Promise<StartCommand> {
  const { StartCommand } = await import('./start/command.js')
  const starting = run.store.get(startingOf)
  starting.since = Date.now()
  const started = await StartCommand.start(command, run, host?.isAction ?? false)
  host?.onStart(started)
  void started.ended.then(() => (starting.since = undefined))
  return started
}

/** A check whose wait was ended for it. What was not there yet is no error, and a bare "no answer" says nothing. */
function asStopped(check: Check): Check[] {
  if (!check.named && check.reason.endsWith(UNFINISHED)) return []
  return [check.error?.retry ? { ...check, result: 'false', error: undefined } : check]
}

function failureOf({ state }: StartCommand): Check {
  const error = new GateError(`the start command ${state}`)
  const at = { source: { text: '' }, offset: 0 }
  const naming = { name: 'start', named: false, advisory: false, at }
  return { ...naming, result: 'error', reason: error.message, error, timedOut: false, attempts: 1 }
}

/** Gives the evidence to the first check that kept the gate from passing. */
function withEvidence(checks: Check[], evidence: Evidence): Check[] {
  const first = checks.find((check) => worstResult([check]) !== 'true')
  if (!first) return checks
  const { result, reason, at } = first
  const explanation = first.explanation ?? { name: reason, result, reason: '', at, children: [] }
  const backed = { ...explanation, evidence: [evidence, ...(explanation.evidence ?? [])] }
  return checks.with(checks.indexOf(first), { ...first, explanation: backed })
}

async function supervise(
  subjects: Subject[],
  run: Run,
  options: CheckOptions,
  started?: StartCommand,
  abortIf?: AbortIf,
): Promise<Outcome> {
  const began = now()
  const { timeoutMs, intervalMs } = options
  const [whole, watch] = [new AbortController(), new AbortController()]
  const { signal } = whole
  const stopListening = onAbort(options.signal, () => whole.abort())
  void started?.ended.then(() => started.hasFailed && whole.abort())
  const watched = abortIf?.watch({ intervalMs, signal: watch.signal })
  void watched?.then((check) => check && whole.abort())
  try {
    const awaited = new Set<string | undefined>()
    const onProgress = (progress: Progress): void => {
      if (progress.state === 'waiting') awaited.add(progress.name)
      options.onProgress(progress)
    }
    const outcome = await runSubjects(subjects, run, { ...options, onProgress, signal })
    const hasPassed = outcome.result === 'true'
    if (started) {
      const heldAtOnce =
        hasPassed && subjects.some(({ entry }) => !entry?.isValue && !awaited.has(entry?.name))
      const until = Math.max(now() + SETTLE_MS, heldAtOnce ? began + TIME_TO_FAIL_MS : 0)
      await Promise.race([started.ended, sleepUntil(until, signal)])
    }
    watch.abort()
    let veto = await watched
    if (!veto && hasPassed && !signal.aborted) {
      const leftMs = timeoutMs && Math.max(began + timeoutMs - now(), LAST_LOOK_MS)
      veto = await abortIf?.veto({ timeoutMs: leftMs, intervalMs, signal })
    } else if (!veto && !signal.aborted && abortIf?.trouble) run.warn(abortIf.trouble.message)
    await catchUpOnEvents()

    if (started && !hasPassed && !signal.aborted && timeoutMs === undefined)
      run.warn('without wait, the condition is asked only once, as the start command begins')
    const cause = started?.hasFailed ? failureOf(started) : veto
    const checks = cause ? [cause, ...outcome.checks.flatMap(asStopped)] : outcome.checks
    return {
      ...outcome,
      result: worstResult(checks),
      checks: started ? withEvidence(checks, started.lastLines()) : checks,
      elapsedMs: now() - began,
    }
  } finally {
    stopListening()
    watch.abort()
    whole.abort()
  }
}

export interface Supervisor {
  /** Those of `abort-if`, whose elements the run needs too. */
  trees: Element[]
  /** Checks `abort-if`, and gives what takes the place of `runSubjects`. Nothing is started before that is called. */
  checked(scope: SourceScope): Promise<typeof runSubjects>
}

export async function supervisorOf(given: Options, source: Parsed): Promise<Supervisor> {
  const parsed = given.abortIf?.trim() ? await parseAbortIf(given.abortIf, source) : undefined
  return {
    trees: parsed ? treesOf(parsed) : [],
    async checked(scope) {
      const { run } = scope
      const abortIf = parsed && (await AbortIf.checked(parsed, scope))
      return async (subjects, _, options) => {
        await catchUpOnEvents()
        options.signal?.throwIfAborted()
        const started = given.start?.trim() ? await start(given.start, run, given) : undefined
        return supervise(subjects, run, options, started, abortIf)
      }
    },
  }
}

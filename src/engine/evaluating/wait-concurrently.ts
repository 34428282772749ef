import { atTime, now, onAbort } from '../../support/timers.js'
import { listSome } from '../../support/wording.js'
import type { Result } from '../model/explanation.js'
import { worstResult } from '../model/raw-report.js'
import { Project, type Run } from '../declaring/project.js'
import { AttemptGroup } from '../state/bindings.js'
import { type Probe, type WaitResult, waitUntil } from '../waiting/waiting.js'
import { type Attempt, combineSteps, stepOf } from './attempt.js'
import { type UnitOptions, hasPassed, type Progress, type RetryUnit, type Waits } from './retry-unit.js'

/** Once a checklist cannot pass, entries that have not finished an attempt get this long to finish one. */
const GRACE_MS = 1000

interface RoundOptions extends UnitOptions {
  since: number
  /** The source has a required check, so advisory checks are not waited for. */
  hasRequired: boolean
}

class UnitState {
  readonly controller = new AbortController()
  last?: Result
  release = (): void => undefined
  /** Resolves when later entries no longer have to wait for this entry's programs. */
  readonly released = new Promise<void>((resolve) => (this.release = resolve))

  constructor(readonly unit: RetryUnit) {}
}

/** Builds the result of an entry that was stopped while it waited for the programs of earlier entries. */
function notAttempted({ entry, after }: RetryUnit, run: Run, elapsedMs: number): WaitResult<Attempt> {
  const reason = `was not asked, as it comes after the programs of ${listSome(after)}`
  const identity = { ...(entry as NonNullable<typeof entry>), named: true }
  const last = combineSteps([stepOf(identity, { result: 'false', reason, final: false })], new Project(run))
  return { last, ending: 'stopped', attempts: 0, elapsedMs }
}

/**
 * Retries the units concurrently, and stops those whose result no longer matters. `freshest` is the unit that
 * finished an attempt last.
 */
export async function waitConcurrently(
  units: RetryUnit[],
  run: Run,
  options: RoundOptions,
): Promise<{ waits: Waits; freshest?: RetryUnit }> {
  const unitStates = units.map((unit) => new UnitState(unit))
  const byName = new Map(unitStates.map((unitState) => [unitState.unit.entry?.name, unitState]))
  const stopAll = (): void => unitStates.forEach(({ controller }) => controller.abort())
  const stopListening = onAbort(options.signal, stopAll)
  const firstGroup = new AttemptGroup()
  let running = unitStates.length
  let requiredLeft = units.filter(({ entry }) => !entry?.advisory).length
  let cancelGrace: (() => void) | undefined
  let freshest: RetryUnit | undefined

  function stopIfUnneeded(unitState: UnitState): void {
    const cannotPass = cancelGrace !== undefined
    const onlyAdvisoryLeft = options.hasRequired && requiredLeft === 0
    if (unitState.last && (cannotPass || (onlyAdvisoryLeft && unitState.last === 'false')))
      unitState.controller.abort()
  }

  function noteDecision({ entry }: RetryUnit, result: Result): void {
    const preventsPass = worstResult([{ result, advisory: entry?.advisory ?? false }]) !== 'true'
    if (preventsPass && !cancelGrace) cancelGrace = atTime(now() + GRACE_MS, stopAll)
    else if (preventsPass || entry?.advisory || --requiredLeft > 0) return
    unitStates.forEach(stopIfUnneeded)
  }

  async function waitForUnit(unitState: UnitState): Promise<WaitResult<Attempt>> {
    const { unit, controller } = unitState
    const { entry, verdict } = unit
    const report = (state: Progress['state'], reason: string, attempts: number): void =>
      options.onProgress({ name: entry?.name, state, reason, attempts })
    let echoed = new Set<string>()
    const probe: Probe<Attempt> = (scope) => {
      // Every attempt runs `<echo>` again, so a message that the previous attempt printed is suppressed.
      const [before, current] = [echoed, (echoed = new Set())]
      const echo = (message: string): void => {
        current.add(message)
        if (!before.has(message)) options.onEcho(message)
      }
      const group = unitState.last ? new AttemptGroup() : firstGroup
      const progress = (reason: string, attempts: number): void => report('waiting', reason, attempts)
      return unit.runAttempt(new Project(run, group, echo, progress), scope)
    }
    for (const name of unit.after) await byName.get(name)?.released
    if (unit.after.length > 0 && controller.signal.aborted)
      return notAttempted(unit, run, now() - options.since)
    const waited = await waitUntil(probe, {
      ...options,
      once: entry?.once,
      stableForMs: entry?.isValue ? 0 : options.stableForMs,
      signal: controller.signal,
      concurrentWaits: () => running,
      onAttempt(attempt, attempts) {
        const { result, reason } = attempt
        unitState.last = result
        freshest = unit
        // Nothing waits for an advisory check to come true.
        if (entry?.advisory) {
          verdict?.set(attempt, false)
          unitState.release()
        }
        report(result === 'true' ? 'steadying' : 'waiting', reason, attempts)
        stopIfUnneeded(unitState)
      },
    })
    running--
    if (waited.ending !== 'stopped') freshest = unit
    if (waited.ending === 'decided') verdict?.set(waited.last, true)
    report(hasPassed(waited) ? 'passed' : 'ended', waited.last.reason, waited.attempts)
    if (options.timeoutMs !== undefined && waited.ending === 'decided') noteDecision(unit, waited.last.result)
    return waited
  }

  for (const { verdict } of units) verdict?.reset()
  const waits = await Promise.all(
    unitStates.map(
      async (unitState) => [unitState.unit, await waitForUnit(unitState).finally(unitState.release)] as const,
    ),
  )
  stopListening()
  cancelGrace?.()
  return { waits: new Map(waits), freshest }
}

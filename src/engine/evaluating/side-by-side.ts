import { atTime, now, onAbort } from '../../support/timers.js'
import { listSome } from '../../support/wording.js'
import type { Result } from '../model/explanation.js'
import { worstResult } from '../model/raw-report.js'
import { Project, type Run } from '../declaring/project.js'
import { Moment } from '../state/bindings.js'
import { type Probe, type WaitResult, waitUntil } from '../waiting/waiting.js'
import { type Attempt, combineSteps, stepOf } from './attempt.js'
import { type CheckOptions, hasPassed, type Progress, type Subject, type Waits } from './subject.js'

/** Once a checklist cannot pass, entries that have not finished an attempt get this long to finish one. */
const GRACE_MS = 1000

interface Round extends CheckOptions {
  since: number
  /** The source has a required check, so advisory checks are not waited for. */
  hasRequired: boolean
}

class Lane {
  readonly controller = new AbortController()
  last?: Result
  release = (): void => undefined
  /** Resolves when later entries no longer have to wait for this entry's programs. */
  readonly released = new Promise<void>((resolve) => (this.release = resolve))

  constructor(readonly subject: Subject) {}
}

/** Builds the result of an entry that was stopped while it waited for the programs of earlier entries. */
function notAsked({ entry, after }: Subject, run: Run, elapsedMs: number): WaitResult<Attempt> {
  const reason = `was not asked, as it comes after the programs of ${listSome(after)}`
  const naming = { ...(entry as NonNullable<typeof entry>), named: true }
  const last = combineSteps([stepOf(naming, { result: 'false', reason, final: false })], new Project(run))
  return { last, ending: 'stopped', attempts: 0, elapsedMs }
}

/**
 * Retries the units concurrently, and stops those whose result no longer matters. `freshest` is the unit that
 * finished an attempt last.
 */
export async function waitSideBySide(
  subjects: Subject[],
  run: Run,
  options: Round,
): Promise<{ waits: Waits; freshest?: Subject }> {
  const lanes = subjects.map((subject) => new Lane(subject))
  const byName = new Map(lanes.map((lane) => [lane.subject.entry?.name, lane]))
  const stopAll = (): void => lanes.forEach(({ controller }) => controller.abort())
  const stopListening = onAbort(options.signal, stopAll)
  const firstMoment = new Moment()
  let running = lanes.length
  let requiredLeft = subjects.filter(({ entry }) => !entry?.advisory).length
  let cancelGrace: (() => void) | undefined
  let freshest: Subject | undefined

  function stopIfMoot(lane: Lane): void {
    const isDoomed = cancelGrace !== undefined
    const onlyAdviceLeft = options.hasRequired && requiredLeft === 0
    if (lane.last && (isDoomed || (onlyAdviceLeft && lane.last === 'false'))) lane.controller.abort()
  }

  function noteDecision({ entry }: Subject, result: Result): void {
    const dooms = worstResult([{ result, advisory: entry?.advisory ?? false }]) !== 'true'
    if (dooms && !cancelGrace) cancelGrace = atTime(now() + GRACE_MS, stopAll)
    else if (dooms || entry?.advisory || --requiredLeft > 0) return
    lanes.forEach(stopIfMoot)
  }

  async function follow(lane: Lane): Promise<WaitResult<Attempt>> {
    const { subject, controller } = lane
    const { entry, verdict } = subject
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
      const moment = lane.last ? new Moment() : firstMoment
      const progress = (reason: string, attempts: number): void => report('waiting', reason, attempts)
      return subject.runAttempt(new Project(run, moment, echo, progress), scope)
    }
    for (const name of subject.after) await byName.get(name)?.released
    if (subject.after.length > 0 && controller.signal.aborted)
      return notAsked(subject, run, now() - options.since)
    const waited = await waitUntil(probe, {
      ...options,
      once: entry?.once,
      stableForMs: entry?.isValue ? 0 : options.stableForMs,
      signal: controller.signal,
      crowd: () => running,
      onAttempt(attempt, attempts) {
        const { result, reason } = attempt
        lane.last = result
        freshest = subject
        // Nothing waits for an advisory check to come true.
        if (entry?.advisory) {
          verdict?.set(attempt, false)
          lane.release()
        }
        report(result === 'true' ? 'steadying' : 'waiting', reason, attempts)
        stopIfMoot(lane)
      },
    })
    running--
    if (waited.ending !== 'stopped') freshest = subject
    if (waited.ending === 'decided') verdict?.set(waited.last, true)
    report(hasPassed(waited) ? 'passed' : 'ended', waited.last.reason, waited.attempts)
    if (options.timeoutMs !== undefined && waited.ending === 'decided')
      noteDecision(subject, waited.last.result)
    return waited
  }

  for (const { verdict } of subjects) verdict?.withdraw()
  const waits = await Promise.all(
    lanes.map(async (lane) => [lane.subject, await follow(lane).finally(lane.release)] as const),
  )
  stopListening()
  cancelGrace?.()
  return { waits: new Map(waits), freshest }
}

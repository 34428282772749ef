import { formatDuration } from '../../support/duration.js'
import type { Position } from '../../support/position.js'
import { atTime, now, onAbort } from '../../support/timers.js'
import { plural } from '../../support/wording.js'
import type { Attempt, Attempter } from './attempt.js'
import type { Result } from '../answers/explanation.js'
import { type Check, type Outcome, worstResult } from '../answers/outcome.js'
import { Project, type Run } from '../declaring/project.js'
import { type Timing, type Waited, waitUntil } from '../waiting/waiting.js'

/** What is retried by itself: a whole source, or one entry of a checklist. */
export interface Subject {
  attempter: Attempter
  entry?: { name: string; advisory: boolean; isValue: boolean; at: Position }
  /** For a value entry: its latest value. */
  output?: () => string | undefined
  /** For a check that other entries name: gets each verdict that they may go on with. */
  onVerdict?: (attempt: Attempt, isLast: boolean) => void
}

export interface Progress {
  /** The checklist entry, if any. */
  name?: string
  state: 'waiting' | 'steadying' | 'passed' | 'ended'
  reason: string
  attempts: number
}

export interface CheckOptions extends Timing {
  signal?: AbortSignal
  onEcho(message: string): void
  onProgress(progress: Progress): void
}

/** Once a checklist cannot pass, entries that have not answered yet get this long to do so. */
const GRACE_MS = 1000

interface Lane extends Subject {
  controller: AbortController
  last?: Result
}

const hasPassed = ({ ending, last }: Waited<Attempt>): boolean =>
  ending === 'decided' && last.result === 'true'

function noteOf(waited: Waited<Attempt>, { timeoutMs, stableForMs = 0 }: Timing): string | undefined {
  if (timeoutMs === undefined) return undefined
  const { ending, trueForMs, last } = waited
  const spent = `after ${formatDuration(waited.elapsedMs)}, ${plural(waited.attempts, 'attempt')}`
  if (hasPassed(waited)) return `ready ${spent}`
  if (trueForMs !== undefined)
    return `not stable ${spent}: true for ${formatDuration(trueForMs)} of ${formatDuration(stableForMs)}`
  if (ending === 'decided')
    return last.result === 'error' ? undefined : `gave up ${spent}, as waiting cannot change this`
  return `${ending === 'deadline' ? 'not ready' : 'stopped'} ${spent}`
}

/** An entry's XML may hold several checks, which become the branches of one. */
function asEntry({ checks, result, reason }: Attempt, entry: NonNullable<Subject['entry']>): Check {
  const children = checks.flatMap(({ explanation }) => explanation ?? [])
  const branches = { name: 'statements', result, reason: '', at: entry.at, children }
  return {
    ...entry,
    named: true,
    result,
    reason,
    explanation: children.length > 1 ? branches : children[0],
    error: checks.find(({ error }) => error)?.error,
    doubts: checks.flatMap(({ doubts = [] }) => doubts),
    timedOut: checks.some(({ timedOut }) => timedOut),
    attempts: checks.reduce((most, { attempts }) => Math.max(most, attempts), 1),
  }
}

function checksOf({ entry }: Subject, waited: Waited<Attempt>, timing: Timing): Check[] {
  const { last, ending, trueForMs } = waited
  const note = noteOf(waited, timing)
  return (entry ? [asEntry(last, entry)] : last.checks).map((check) => {
    const result = trueForMs === undefined ? check.result : 'false'
    const isDeciding = result !== 'true' || hasPassed(waited)
    return {
      ...check,
      result,
      note: isDeciding && !(entry?.isValue && result === 'true') ? note : undefined,
      // What to do about a false would mislead where nothing could be found out.
      message: result === (entry?.isValue ? 'error' : 'false') ? last.message : undefined,
      timedOut: check.timedOut || (ending === 'deadline' && result !== 'true'),
      attempts: Math.max(check.attempts, waited.attempts),
    }
  })
}

/** Runs the subjects side by side, and stops those whose answer no longer matters. */
export async function runSubjects(subjects: Subject[], run: Run, options: CheckOptions): Promise<Outcome> {
  const start = now()
  const lanes: Lane[] = subjects.map((subject) => ({ ...subject, controller: new AbortController() }))
  const stopAll = (): void => lanes.forEach(({ controller }) => controller.abort())
  const stopListening = onAbort(options.signal, stopAll)
  let running = lanes.length
  let requiredLeft = lanes.filter(({ entry }) => !entry?.advisory).length
  const hasRequired = lanes.some(({ entry }) => !entry?.advisory && !entry?.isValue)
  let cancelGrace: (() => void) | undefined

  function stopIfMoot(lane: Lane): void {
    const isDoomed = cancelGrace !== undefined
    const onlyAdviceLeft = hasRequired && requiredLeft === 0
    if (lane.last && (isDoomed || (onlyAdviceLeft && lane.last === 'false'))) lane.controller.abort()
  }

  async function follow(lane: Lane): Promise<Waited<Attempt>> {
    const name = lane.entry?.name
    const report = (state: Progress['state'], reason: string, attempts: number): void =>
      options.onProgress({ name, state, reason, attempts })
    let echoed = new Set<string>()
    const probe = (scope: Parameters<Attempter>[1]): ReturnType<Attempter> => {
      // The text runs again at each attempt, but need not say the same again.
      const [before, current] = [echoed, (echoed = new Set())]
      const echo = (message: string): void => {
        current.add(message)
        if (!before.has(message)) options.onEcho(message)
      }
      return lane.attempter(
        new Project(run, echo, (reason, attempts) => report('waiting', reason, attempts)),
        scope,
      )
    }
    const waited = await waitUntil(probe, {
      ...options,
      stableForMs: lane.entry?.isValue ? 0 : options.stableForMs,
      signal: lane.controller.signal,
      crowd: () => running,
      onAttempt(attempt, attempts) {
        const { result, reason } = attempt
        lane.last = result
        // Nothing waits for an advisory check to come true.
        if (lane.entry?.advisory) lane.onVerdict?.(attempt, false)
        report(result === 'true' ? 'steadying' : 'waiting', reason, attempts)
        stopIfMoot(lane)
      },
    })
    running--
    if (waited.ending === 'decided') lane.onVerdict?.(waited.last, true)
    report(hasPassed(waited) ? 'passed' : 'ended', waited.last.reason, waited.attempts)
    if (options.timeoutMs !== undefined && waited.ending === 'decided') noteDecision(lane, waited.last.result)
    return waited
  }

  function noteDecision({ entry }: Lane, result: Result): void {
    const dooms = worstResult([{ result, advisory: entry?.advisory ?? false }]) !== 'true'
    if (dooms && !cancelGrace) cancelGrace = atTime(now() + GRACE_MS, stopAll)
    else if (dooms || entry?.advisory || --requiredLeft > 0) return
    lanes.forEach(stopIfMoot)
  }

  const waits = await Promise.all(lanes.map(async (lane) => ({ lane, waited: await follow(lane) })))
  stopListening()
  cancelGrace?.()
  const checks = waits.flatMap(({ lane, waited }) => checksOf(lane, waited, options))
  const isChecklist = lanes.some(({ entry }) => entry)
  return {
    result: worstResult(checks),
    checks,
    isChecklist,
    onlySetsOutputs: !isChecklist && waits.every(({ waited }) => waited.last.onlySetsOutputs),
    properties: new Map(waits.flatMap(({ waited }) => [...waited.last.properties])),
    unset: waits.flatMap(({ waited }) => waited.last.unset),
    values: new Map(
      waits.flatMap(({ lane: { entry, output }, waited }) => {
        const value = hasPassed(waited) ? output?.() : undefined
        return entry && value !== undefined ? [[entry.name, value]] : []
      }),
    ),
    elapsedMs: now() - start,
  }
}

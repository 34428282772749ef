// Waits until all checks hold at the same time. A check that passed early is checked again when the last one passes.
import { NETWORK_TIME_LIMIT_MS } from '../../support/limits.js'
import { now, sleepUntil } from '../../support/timers.js'
import type { Run } from '../declaring/project.js'
import { Pacer, REMOTE_PACE } from '../waiting/pace.js'
import type { WaitResult } from '../waiting/waiting.js'
import type { Attempt } from './attempt.js'
import { type Look, lookAt } from './looks.js'
import { waitSideBySide } from './side-by-side.js'
import { type CheckOptions, hasPassed, isRequiredCheck, type Subject, type Waits } from './subject.js'

/** The minimum time for a recheck, so that a pass just before the deadline is rechecked too. */
const LEAST_LOOK_MS = 5000

const allows = (waits: Waits): boolean =>
  [...waits].every(([{ entry }, waited]) =>
    entry?.advisory ? waited.last.result !== 'error' : hasPassed(waited),
  )

/** Selects the units to recheck. The unit that finished last is skipped, unless it is a value or uses other entries. */
const staleAmong = (waits: Waits, freshest: Subject | undefined): Subject[] =>
  [...waits].flatMap(([subject, waited]) => {
    const { entry, usesOthers, verdict } = subject
    const isFresh = subject === freshest && !usesOthers && !entry?.isValue
    return !isFresh && !entry?.once && (hasPassed(waited) || verdict) ? subject : []
  })

function doubted(passed: Attempt, { entry }: Subject, { attempt, isCut }: Look): Attempt {
  const { name, at, isValue } = entry as NonNullable<Subject['entry']>
  const lapse = isCut || attempt.result === 'error' ? 'could not be confirmed' : 'no longer held'
  const message =
    `${name} ${isValue ? 'was read' : 'passed'} earlier, but ${lapse} at the end of the wait: ${attempt.reason}; ` +
    'with strict the wait goes on, and what need hold only for a while belongs in a step of its own'
  const checks = passed.checks.map((check, index) =>
    index > 0 ? check : { ...check, doubts: [...(check.doubts ?? []), { message, at }] },
  )
  return { ...passed, checks }
}

/**
 * Rechecks the stale units and updates `waits`. Under `strict`, a unit that no longer holds stops counting as
 * passed.
 */
async function lookAgain(
  stale: Subject[],
  waits: Waits,
  run: Run,
  { deadline, signal, since }: { deadline: number; since: number; signal?: AbortSignal },
): Promise<void> {
  // Without strict, a recheck that times out is only a doubt, which is not worth the rest of a long wait.
  const limitMs = Math.min(
    Math.max(deadline - now(), LEAST_LOOK_MS),
    run.strict ? Infinity : NETWORK_TIME_LIMIT_MS,
  )
  const looks = await lookAt(stale, run, { deadline: now() + limitMs, signal, earlier: waits })

  function updated(subject: Subject, waited: WaitResult<Attempt>, look: Look): WaitResult<Attempt> {
    const { attempt: last, isCut } = look
    const lapsed = { ...waited, last, ending: 'stopped' as const, elapsedMs: now() - since }
    if (last.result === 'true') return { ...waited, last }
    if (subject.entry?.advisory) return isCut || last.result === 'error' ? waited : lapsed
    if (signal?.aborted) return lapsed
    return run.strict
      ? { ...lapsed, ending: 'deadline' }
      : { ...waited, last: doubted(waited.last, subject, look) }
  }

  for (const [index, subject] of stale.entries()) {
    const [look, earlier] = [looks[index], waits.get(subject)]
    if (!look || !earlier) continue
    const waited = updated(subject, earlier, look)
    waits.set(subject, waited)
    if (hasPassed(waited)) subject.verdict?.set(waited.last, true)
  }
}

/** Returns the units that have not passed, and the `name!:` checks that come after a program in one of those units. */
function stillAwaited(waits: Waits): Subject[] {
  const open = new Set([...waits].flatMap(([{ entry }, waited]) => (hasPassed(waited) ? [] : entry?.name)))
  return [...waits.keys()].filter(
    ({ entry, after }) => open.has(entry?.name) || (entry?.once && after.some((name) => open.has(name))),
  )
}

/** Waits until all units hold at the same time, or until that is no longer possible. */
export async function waitForAll(subjects: Subject[], run: Run, options: CheckOptions): Promise<Waits> {
  const { timeoutMs, intervalMs, signal } = options
  const since = now()
  const waits: Waits = new Map()
  const hasRequired = subjects.some(isRequiredCheck)
  const pacer = new Pacer()
  for (let awaited = subjects; ; awaited = stillAwaited(waits)) {
    const round = await waitSideBySide(awaited, run, { ...options, since, hasRequired })
    for (const [subject, waited] of round.waits)
      waits.set(subject, { ...waited, attempts: waited.attempts + (waits.get(subject)?.attempts ?? 0) })
    if (timeoutMs === undefined || subjects.length === 1 || !allows(waits)) return waits

    const [began, deadline] = [now(), since + timeoutMs]
    await lookAgain(staleAmong(waits, round.freshest), waits, run, { deadline, since, signal })
    if (allows(waits)) return waits

    // Pause between rounds, or checks that hold only alternately would be retried in a busy loop.
    pacer.slowTo(REMOTE_PACE)
    const ended = now()
    const pause = pacer.nextPause({
      costMs: ended - began,
      elapsedMs: ended - since,
      untilMs: (deadline - ended) / 2,
      crowd: 1,
      intervalMs,
    })
    await sleepUntil(Math.min(ended + pause, deadline), signal)
    if (signal?.aborted || ended + pause >= deadline) return waits
  }
}

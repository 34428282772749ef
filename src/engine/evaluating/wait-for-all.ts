// Waits until all checks hold at the same time. A check that passed early is checked again when the last one passes.
import { NETWORK_TIME_LIMIT_MS } from '../../support/limits.js'
import { now, sleepUntil } from '../../support/timers.js'
import type { Run } from '../declaring/project.js'
import { Pacer, REMOTE_PACE } from '../waiting/pace.js'
import type { WaitResult } from '../waiting/waiting.js'
import type { Attempt } from './attempt.js'
import { type ReadOnlyAttempt, attemptReadOnly } from './read-only-attempts.js'
import { waitConcurrently } from './wait-concurrently.js'
import { type UnitOptions, hasPassed, isRequiredCheck, type RetryUnit, type Waits } from './retry-unit.js'

/** The minimum time for a recheck, so that a pass just before the deadline is rechecked too. */
const MIN_RECHECK_MS = 5000

const allPassed = (waits: Waits): boolean =>
  [...waits].every(([{ entry }, waited]) =>
    entry?.advisory ? waited.last.result !== 'error' : hasPassed(waited),
  )

/** Selects the units to recheck. The unit that finished last is skipped, unless it is a value or uses other entries. */
const findStale = (waits: Waits, freshest: RetryUnit | undefined): RetryUnit[] =>
  [...waits].flatMap(([unit, waited]) => {
    const { entry, usesOthers, verdict } = unit
    const isFresh = unit === freshest && !usesOthers && !entry?.isValue
    return !isFresh && !entry?.once && (hasPassed(waited) || verdict) ? unit : []
  })

function withRecheckDoubt(
  passed: Attempt,
  { entry }: RetryUnit,
  { attempt, isCut }: ReadOnlyAttempt,
): Attempt {
  const { name, at, isValue } = entry as NonNullable<RetryUnit['entry']>
  const failure = isCut || attempt.result === 'error' ? 'could not be confirmed' : 'no longer held'
  const message =
    `${name} ${isValue ? 'was read' : 'passed'} earlier, but ${failure} at the end of the wait: ${attempt.reason}; ` +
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
async function recheck(
  stale: RetryUnit[],
  waits: Waits,
  run: Run,
  { deadline, signal, since }: { deadline: number; since: number; signal?: AbortSignal },
): Promise<void> {
  // Without strict, a recheck that times out is only a doubt, which is not worth the rest of a long wait.
  const limitMs = Math.min(
    Math.max(deadline - now(), MIN_RECHECK_MS),
    run.strict ? Infinity : NETWORK_TIME_LIMIT_MS,
  )
  const results = await attemptReadOnly(stale, run, { deadline: now() + limitMs, signal, earlier: waits })

  function updated(
    unit: RetryUnit,
    waited: WaitResult<Attempt>,
    tried: ReadOnlyAttempt,
  ): WaitResult<Attempt> {
    const { attempt: last, isCut } = tried
    const notPassed = { ...waited, last, ending: 'stopped' as const, elapsedMs: now() - since }
    if (last.result === 'true') return { ...waited, last }
    if (unit.entry?.advisory) return isCut || last.result === 'error' ? waited : notPassed
    if (signal?.aborted) return notPassed
    return run.strict
      ? { ...notPassed, ending: 'deadline' }
      : { ...waited, last: withRecheckDoubt(waited.last, unit, tried) }
  }

  for (const [index, unit] of stale.entries()) {
    const [tried, earlier] = [results[index], waits.get(unit)]
    if (!tried || !earlier) continue
    const waited = updated(unit, earlier, tried)
    waits.set(unit, waited)
    if (hasPassed(waited)) unit.verdict?.set(waited.last, true)
  }
}

/** Returns the units that have not passed, and the `name!:` checks that come after a program in one of those units. */
function findPending(waits: Waits): RetryUnit[] {
  const open = new Set([...waits].flatMap(([{ entry }, waited]) => (hasPassed(waited) ? [] : entry?.name)))
  return [...waits.keys()].filter(
    ({ entry, after }) => open.has(entry?.name) || (entry?.once && after.some((name) => open.has(name))),
  )
}

/** Waits until all units hold at the same time, or until that is no longer possible. */
export async function waitForAll(units: RetryUnit[], run: Run, options: UnitOptions): Promise<Waits> {
  const { timeoutMs, intervalMs, signal } = options
  const since = now()
  const waits: Waits = new Map()
  const hasRequired = units.some(isRequiredCheck)
  const pacer = new Pacer()
  for (let pending = units; ; pending = findPending(waits)) {
    const round = await waitConcurrently(pending, run, { ...options, since, hasRequired })
    for (const [unit, waited] of round.waits)
      waits.set(unit, { ...waited, attempts: waited.attempts + (waits.get(unit)?.attempts ?? 0) })
    if (timeoutMs === undefined || units.length === 1 || !allPassed(waits)) return waits

    const [began, deadline] = [now(), since + timeoutMs]
    await recheck(findStale(waits, round.freshest), waits, run, { deadline, since, signal })
    if (allPassed(waits)) return waits

    // Pause between rounds, or checks that hold only alternately would be retried in a busy loop.
    pacer.slowTo(REMOTE_PACE)
    const ended = now()
    const pause = pacer.nextPause({
      costMs: ended - began,
      elapsedMs: ended - since,
      untilMs: (deadline - ended) / 2,
      concurrentWaits: 1,
      intervalMs,
    })
    await sleepUntil(Math.min(ended + pause, deadline), signal)
    if (signal?.aborted || ended + pause >= deadline) return waits
  }
}

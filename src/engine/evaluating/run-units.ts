import { formatDuration } from '../../support/duration.js'
import { now } from '../../support/timers.js'
import { plural } from '../../support/wording.js'
import type { Attempt } from './attempt.js'
import { type Check, type RawReport, worstResult } from '../model/raw-report.js'
import type { Run } from '../declaring/project.js'
import type { Timing, WaitResult } from '../waiting/waiting.js'
import { waitForAll } from './wait-for-all.js'
import { type UnitOptions, hasPassed, type RetryUnit } from './retry-unit.js'

function describeWait(
  { entry }: RetryUnit,
  waited: WaitResult<Attempt>,
  { timeoutMs, stableForMs = 0 }: Timing,
): string | undefined {
  if (timeoutMs === undefined) return undefined
  const { ending, trueForMs, last } = waited
  const spent = `after ${formatDuration(waited.elapsedMs)}, ${plural(waited.attempts, 'attempt')}`
  if (entry?.once && ending === 'decided')
    return hasPassed(waited) ? undefined : 'asked once, and not waited for'
  if (waited.attempts === 0) return undefined
  if (hasPassed(waited)) return `ready ${spent}`
  if (trueForMs !== undefined)
    return `not stable ${spent}: true for ${formatDuration(trueForMs)} of ${formatDuration(stableForMs)}`
  if (ending === 'decided')
    return last.result === 'error' ? undefined : `gave up ${spent}, as waiting cannot change this`
  return `${ending === 'deadline' ? 'not ready' : 'stopped'} ${spent}`
}

/** Merges the checks in an entry's XML into one check, whose explanation has a branch for each. */
function mergeChecks({ checks, result, reason }: Attempt, entry: NonNullable<RetryUnit['entry']>): Check {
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

function checksOf(unit: RetryUnit, waited: WaitResult<Attempt>, timing: Timing): Check[] {
  const { entry } = unit
  const { last, ending, trueForMs } = waited
  const note = describeWait(unit, waited, timing)
  return (entry ? [mergeChecks(last, entry)] : last.checks).map((check) => {
    const result = trueForMs === undefined ? check.result : 'false'
    const isDeciding = result !== 'true' || hasPassed(waited)
    return {
      ...check,
      result,
      note: isDeciding && !(entry?.isValue && result === 'true') ? note : undefined,
      // The `else` message is advice about a false result, and would mislead if a check ended in an error.
      message: result === (entry?.isValue ? 'error' : 'false') ? last.message : undefined,
      timedOut: check.timedOut || (ending === 'deadline' && result !== 'true'),
      attempts: Math.max(check.attempts, waited.attempts),
    }
  })
}

export async function runUnits(units: RetryUnit[], run: Run, options: UnitOptions): Promise<RawReport> {
  const start = now()
  const waits = [...(await waitForAll(units, run, options))]
  const checks = waits.flatMap(([unit, waited]) => checksOf(unit, waited, options))
  const isChecklist = units.some(({ entry }) => entry)
  return {
    result: worstResult(checks),
    checks,
    isChecklist,
    onlySetsOutputs: !isChecklist && waits.every(([, { last }]) => last.onlySetsOutputs),
    properties: new Map(waits.flatMap(([, { last }]) => [...last.properties])),
    unset: waits.flatMap(([, { last }]) => last.unset),
    values: new Map(
      waits.flatMap(([{ entry, output }, waited]) => {
        const value = hasPassed(waited) ? output?.() : undefined
        return entry && value !== undefined ? [[entry.name, value]] : []
      }),
    ),
    elapsedMs: now() - start,
  }
}

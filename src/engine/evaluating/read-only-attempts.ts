// Attempts several units together, once, without side effects or retries.
import { setMaxListeners } from 'node:events'
import { onAbort } from '../../support/timers.js'
import { Project, type Run } from '../declaring/project.js'
import { AttemptGroup } from '../state/bindings.js'
import { attemptOnce, type Probe } from '../waiting/waiting.js'
import type { Attempt } from './attempt.js'
import { SideEffectError } from './effects.js'
import { isRequiredCheck, type RetryUnit, type Waits } from './retry-unit.js'

export interface ReadOnlyAttempt {
  attempt: Attempt
  /** The attempt had not finished by the deadline. */
  isCut: boolean
  /** The attempt read something that may change. */
  mayDiffer: boolean
}

interface ReadOnlyOptions {
  deadline: number
  signal?: AbortSignal
  /** Earlier results. Other entries see these for a check that cannot be attempted without a side effect. */
  earlier?: Waits
  /** Whether this attempt makes the remaining ones unnecessary, so that they are aborted. */
  isDecisive?(unit: RetryUnit, tried: ReadOnlyAttempt | undefined): boolean
}

const needsSideEffect = ({ checks }: Attempt): boolean =>
  checks.some(({ error }) => error instanceof SideEffectError) &&
  checks.every(({ result }) => result !== 'false')

/**
 * Attempts each unit once, evaluating each value entry once for all. A unit that needs a side effect gives
 * undefined.
 */
export async function attemptReadOnly(
  units: RetryUnit[],
  run: Run,
  options: ReadOnlyOptions,
): Promise<(ReadOnlyAttempt | undefined)[]> {
  const [group, controller] = [new AttemptGroup(true), new AbortController()]
  setMaxListeners(0, controller.signal)
  const stopListening = onAbort(options.signal, () => controller.abort())
  const scope = { waiting: true, pace: () => undefined }
  for (const { verdict } of units) verdict?.reset()
  const results = units.map(async (unit) => {
    const project = new Project(run, group)
    const probe: Probe<Attempt> = (inner) => unit.runAttempt(project, inner)
    const { attempt, isCut } = await attemptOnce(probe, scope, options.deadline, controller.signal)
    const tried = needsSideEffect(attempt)
      ? undefined
      : { attempt, isCut, mayDiffer: project.changes.count > 0 }
    const verdict = tried?.attempt ?? options.earlier?.get(unit)?.last
    if (verdict && !isCut) unit.verdict?.set(verdict, true)
    if (options.isDecisive?.(unit, tried)) controller.abort()
    return tried
  })
  return Promise.all(results).finally(stopListening)
}

/** Whether the gate already passes, and at least one of its checks read something that may change. */
export async function holdsAlready(units: RetryUnit[], run: Run, options: ReadOnlyOptions): Promise<boolean> {
  const hasRequired = units.some(isRequiredCheck)
  const counts = ({ entry }: RetryUnit): boolean => !hasRequired || !entry?.advisory
  const isDecisive = (unit: RetryUnit, tried: ReadOnlyAttempt | undefined): boolean =>
    counts(unit) && tried?.attempt.result !== 'true'
  const results = await attemptReadOnly(units, run, { ...options, isDecisive })
  return (
    units.every((unit, index) => !isDecisive(unit, results[index])) &&
    units.some((unit, index) => counts(unit) && results[index]?.mayDiffer)
  )
}

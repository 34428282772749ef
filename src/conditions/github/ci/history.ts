// Decides which of all the checks that a commit has ever had still count. Runs are ordered by time, never by id.
import type { WorkflowRun } from '../../../github/api/routes.js'
import { type Check, withoutMatrixValues } from '../../../github/ci/check.js'
import { endOf, startOf, stateOf } from '../../../github/ci/runs.js'

export interface EffectiveCheck extends Check {
  /** True if this item represents a whole run, because no job of the run shows the run's state. */
  isRun?: boolean
  /** For a skipped check, the failure in its run that may have caused the skip. */
  blocker?: EffectiveCheck
}

export const HARMLESS = ['success', 'neutral', 'skipped']

export const runAsCheck = (run: WorkflowRun): EffectiveCheck => ({
  ...stateOf(run),
  name: '',
  url: run.html_url,
  startedAt: startOf(run),
  endedAt: endOf(run),
  run,
  isRun: true,
})

export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): (key: Key) => T[] {
  const groups = new Map<Key, T[]>()
  for (const item of items) {
    const key = keyOf(item)
    if (!groups.get(key)?.push(item)) groups.set(key, [item])
  }
  return (key) => groups.get(key) ?? []
}

const ranOrMayRun = ({ state }: Check): boolean => state !== 'skipped' && state !== 'cancelled'

const isRepeated = (run: WorkflowRun | undefined): run is WorkflowRun => (run?.run_attempt ?? 1) > 1

/** During a re-run, the jobs that have not restarted yet still show their earlier conclusion. */
export const awaitsRepeat = ({ run, endedAt, state }: Check): boolean =>
  isRepeated(run) && run.status !== 'completed' && endedAt < startOf(run) && state !== 'success'

/**
 * Whether `later` repeats `earlier` within one suite, as a job in a later attempt or as a check that was reported
 * again.
 */
function repeats(later: Check, earlier: Check): boolean {
  if ((later.startedAt - earlier.startedAt || (later.id ?? 0) - (earlier.id ?? 0)) <= 0) return false
  if (later.isDone && later.state === earlier.state) return true
  const { run, endedAt, isDone } = earlier
  // Two jobs of one attempt may have the same name.
  const isOver = isDone && isRepeated(run) && !(endedAt > Math.min(startOf(run), later.startedAt || Infinity))
  if (later.isJob && earlier.isJob && !isOver) return false
  return ranOrMayRun(later) || !isDone
}

export function withoutRepeats(checks: Check[]): Check[] {
  const keyOf = ({ suite, name }: Check): string => `${suite} ${name}`
  const withSameKey = groupBy(checks, keyOf)
  return checks.filter(
    (check) => !check.suite || !withSameKey(keyOf(check)).some((other) => repeats(other, check)),
  )
}

/** The start of the attempt that a check belongs to. A re-run does not make the checks of earlier attempts newer. */
const attemptStartOf = (run: WorkflowRun, { startedAt }: Check): number =>
  isRepeated(run) && startedAt < startOf(run) ? Date.parse(run.created_at) : startOf(run)

/**
 * Whether `run` can test again what a check tested. A concurrent run of another event cannot, since it tested
 * something else, such as a merge commit.
 */
const canRetest = (
  run: WorkflowRun,
  { run: earlier, isDone, endedAt }: Check,
  start = startOf(run),
): boolean =>
  earlier !== undefined &&
  run !== earlier &&
  (run.event === earlier.event || (isDone && start >= (endedAt || endOf(earlier))))

/** Whether `later` replaces `earlier`. The two checks must have the same name and workflow. */
export function replaces(later: Check, earlier: Check): boolean {
  if (!later.run || !earlier.run || !ranOrMayRun(later)) return false
  const start = attemptStartOf(later.run, later)
  const lead = later.startedAt - earlier.startedAt || start - attemptStartOf(earlier.run, earlier)
  return lead > 0 && canRetest(later.run, earlier, start)
}

/** If two runs started in the same second, the cancelled run counts as the older. */
export const follows = (run: WorkflowRun, cancelled: WorkflowRun): boolean =>
  run !== cancelled &&
  (startOf(run) > startOf(cancelled) ||
    (startOf(run) === startOf(cancelled) && run.conclusion !== 'cancelled'))

/** A skipped matrix or reusable workflow appears as one check, whose name is not expanded. */
function skips({ state, name: skipped }: Check, name: string): boolean {
  const start = skipped.split('${{')[0] ?? ''
  const isUnexpanded = start !== skipped && name.startsWith(start)
  return (
    state === 'skipped' &&
    (isUnexpanded ||
      [name, withoutMatrixValues(name)].some((each) => `${each} / `.startsWith(`${skipped} / `)))
  )
}

export interface History {
  /** The checks, after `withoutRepeats`. */
  checks: Check[]
  runs: WorkflowRun[]
  /** The conclusions that are no failure. */
  allow: string[]
  /** Whether the run may yet queue a job that is worth waiting for. */
  isBusy: (run: WorkflowRun) => boolean
}

/** Returns the checks that nothing has replaced. A check that a busy run may still replace counts as unfinished. */
export function findEffectiveChecks({ checks, runs, allow, isBusy }: History): EffectiveCheck[] {
  const isBad = ({ isDone, state }: Check): boolean =>
    isDone && !HARMLESS.includes(state) && !allow.includes(state)
  const checksOf = groupBy(checks, ({ run }) => run)
  const runsOf = groupBy(runs, ({ workflow_id }) => workflow_id)
  const keyOf = ({ run, name }: Check): string => `${run?.workflow_id} ${name}`
  const runsAsChecks = runs.map(runAsCheck)
  const withSameKey = groupBy([...checks, ...runsAsChecks], keyOf)
  // These runs failed without a failed job: they could not start, or were cancelled before any job ran.
  const unexplained = runsAsChecks.filter(
    (each) => isBad(each) && checksOf(each.run).every(({ state }) => HARMLESS.includes(state)),
  )

  function toEffective(check: EffectiveCheck): EffectiveCheck | undefined {
    const { run, name, state } = check
    if (!run || !check.isDone) return check
    if (withSameKey(keyOf(check)).some((other) => replaces(other, check))) return undefined
    if (HARMLESS.includes(state)) return check
    const successors = runsOf(run.workflow_id).filter(
      (other) =>
        (state === 'cancelled' ? follows(other, run) : canRetest(other, check)) &&
        !checksOf(other).some((each) => skips(each, name)),
    )
    const hasIt = (other: WorkflowRun): boolean =>
      checksOf(other).some((each) => each.name === name && each.isDone)
    const isAwaited = (other: WorkflowRun): boolean => isBusy(other) && !hasIt(other)
    const wentOn = (other: WorkflowRun): boolean =>
      hasIt(other) || other.status !== 'completed' || ['success', 'failure'].includes(other.conclusion ?? '')
    if (state === 'cancelled' && successors.some((other) => wentOn(other) && !isAwaited(other)))
      return undefined
    return isBad(check) && successors.some(isAwaited)
      ? { ...check, isDone: false, state: 'waiting for another run to repeat it' }
      : check
  }

  const all: EffectiveCheck[] = [...checks, ...unexplained]
  const effectiveOf = new Map(all.map((check) => [check, toEffective(check)]))
  const failuresOf = groupBy(all.filter(isBad), ({ run }) => run)
  return [...effectiveOf.values()].flatMap((check): EffectiveCheck[] => {
    if (!check) return []
    const mayBeBlocked = check.state === 'skipped' && check.run && check.run.conclusion !== 'success'
    const causes = mayBeBlocked ? failuresOf(check.run) : []
    if (causes.length === 0) return [check]
    // A skipped check is dropped if its causes were replaced, so that the check is awaited from the replacing run.
    const left = causes.flatMap((cause) => effectiveOf.get(cause) ?? [])
    const blocker = left.find(({ isDone }) => isDone) ?? left[0]
    return blocker ? [{ ...check, blocker, isDone: blocker.isDone }] : []
  })
}

// Which of all the checks that a commit has ever had still count. Only times decide between runs, never ids.
import type { WorkflowRun } from '../../../github/api/routes.js'
import { type Check, stemOf } from '../../../github/ci/check.js'
import { endOf, startOf, stateOf } from '../../../github/ci/runs.js'

export interface Standing extends Check {
  /** It stands for a run that has no job to show for its state. */
  isRun?: boolean
  /** For a skipped check: what failed in its run. */
  blocker?: Standing
}

export const HARMLESS = ['success', 'neutral', 'skipped']

export const standInFor = (run: WorkflowRun): Standing => ({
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

/** It ran, or may yet. */
const tests = ({ state }: Check): boolean => state !== 'skipped' && state !== 'cancelled'

const isRepeated = (run: WorkflowRun | undefined): run is WorkflowRun => (run?.run_attempt ?? 1) > 1

/** While a run is repeated, the jobs that it has not come to yet still show how they ended before. */
export const awaitsRepeat = ({ run, endedAt, state }: Check): boolean =>
  isRepeated(run) && run.status !== 'completed' && endedAt < startOf(run) && state !== 'success'

/** Within one suite: a job in a later attempt, or a check that was reported again. */
function repeats(later: Check, earlier: Check): boolean {
  if ((later.startedAt - earlier.startedAt || (later.id ?? 0) - (earlier.id ?? 0)) <= 0) return false
  if (later.isDone && later.state === earlier.state) return true
  const { run, endedAt, isDone } = earlier
  // Two jobs of one attempt may have the same name.
  const isOver = isDone && isRepeated(run) && !(endedAt > Math.min(startOf(run), later.startedAt || Infinity))
  if (later.isJob && earlier.isJob && !isOver) return false
  return tests(later) || !isDone
}

export function withoutRepeats(checks: Check[]): Check[] {
  const keyOf = ({ suite, name }: Check): string => `${suite} ${name}`
  const namesakes = groupBy(checks, keyOf)
  return checks.filter(
    (check) => !check.suite || !namesakes(keyOf(check)).some((other) => repeats(other, check)),
  )
}

/** A check from before its run was repeated does not become newer by that. */
const attemptStartOf = (run: WorkflowRun, { startedAt }: Check): number =>
  isRepeated(run) && startedAt < startOf(run) ? Date.parse(run.created_at) : startOf(run)

/** A run of another event that went on at the same time tested something else, such as a trial merge. */
const canRetest = (
  run: WorkflowRun,
  { run: earlier, isDone, endedAt }: Check,
  start = startOf(run),
): boolean =>
  earlier !== undefined &&
  run !== earlier &&
  (run.event === earlier.event || (isDone && start >= (endedAt || endOf(earlier))))

/** Between two checks of one name and workflow. */
export function replaces(later: Check, earlier: Check): boolean {
  if (!later.run || !earlier.run || !tests(later)) return false
  const start = attemptStartOf(later.run, later)
  const lead = later.startedAt - earlier.startedAt || start - attemptStartOf(earlier.run, earlier)
  return lead > 0 && canRetest(later.run, earlier, start)
}

/** Of two runs of the same second, the one that was cancelled is the older. */
export const follows = (run: WorkflowRun, cancelled: WorkflowRun): boolean =>
  run !== cancelled &&
  (startOf(run) > startOf(cancelled) ||
    (startOf(run) === startOf(cancelled) && run.conclusion !== 'cancelled'))

/** A skipped matrix or reusable workflow shows as one check, under a name that is not filled in. */
function skips({ state, name: skipped }: Check, name: string): boolean {
  const start = skipped.split('${{')[0] ?? ''
  const isUnexpanded = start !== skipped && name.startsWith(start)
  return (
    state === 'skipped' &&
    (isUnexpanded || [name, stemOf(name)].some((each) => `${each} / `.startsWith(`${skipped} / `)))
  )
}

export interface History {
  /** Without repeats. */
  checks: Check[]
  runs: WorkflowRun[]
  /** The conclusions that are no failure. */
  allow: string[]
  /** Whether the run may yet queue a job that is worth waiting for. */
  isBusy: (run: WorkflowRun) => boolean
}

/** The checks that nothing has replaced. One that a busy run may yet replace is not done. */
export function standingIn({ checks, runs, allow, isBusy }: History): Standing[] {
  const isBad = ({ isDone, state }: Check): boolean =>
    isDone && !HARMLESS.includes(state) && !allow.includes(state)
  const checksOf = groupBy(checks, ({ run }) => run)
  const runsOf = groupBy(runs, ({ workflow_id }) => workflow_id)
  const keyOf = ({ run, name }: Check): string => `${run?.workflow_id} ${name}`
  const standIns = runs.map(standInFor)
  const namesakes = groupBy([...checks, ...standIns], keyOf)
  // It could not start, or was cancelled first.
  const unexplained = standIns.filter(
    (each) => isBad(each) && checksOf(each.run).every(({ state }) => HARMLESS.includes(state)),
  )

  function fateOf(check: Standing): Standing | undefined {
    const { run, name, state } = check
    if (!run || !check.isDone) return check
    if (namesakes(keyOf(check)).some((other) => replaces(other, check))) return undefined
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

  const all: Standing[] = [...checks, ...unexplained]
  const fates = new Map(all.map((check) => [check, fateOf(check)]))
  const failuresOf = groupBy(all.filter(isBad), ({ run }) => run)
  return [...fates.values()].flatMap((check): Standing[] => {
    if (!check) return []
    const mayBeBlocked = check.state === 'skipped' && check.run && check.run.conclusion !== 'success'
    const causes = mayBeBlocked ? failuresOf(check.run) : []
    if (causes.length === 0) return [check]
    // The skip goes with its causes, so that the check is awaited from the run that replaced them.
    const left = causes.flatMap((cause) => fates.get(cause) ?? [])
    const blocker = left.find(({ isDone }) => isDone) ?? left[0]
    return blocker ? [{ ...check, blocker, isDone: blocker.isDone }] : []
  })
}

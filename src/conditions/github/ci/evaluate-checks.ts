import type { Context } from '../../../engine/declaring/context.js'
import type { Verdict } from '../../../engine/model/explanation.js'
import { now, sleepUntil } from '../../../support/timers.js'
import type { WorkflowRun } from '../../../github/api/routes.js'
import type { Check } from '../../../github/ci/check.js'
import { readCommitChecks } from '../../../github/ci/commit-checks.js'
import { describeScope, isBlockedByOwnRun, isInScope, isOwnRun, type Scope } from '../../../github/ci/runs.js'
import { commitOf, refuseTrialMerge, showCommit } from '../../../github/repository/event.js'
import { Repository } from '../../../github/repository/repository.js'
import { describeAbsentNames } from './absent-names.js'
import { doubtUnrelatedRuns } from './unrelated-runs.js'
import { toVerdict, type Requirements } from './verdict.js'
import { groupBy, runAsCheck, findEffectiveChecks, withoutRepeats } from './history.js'
import { findCallingJobs, inCurrentAttempts, isOfOwnRun, queueingMs, warnOfOwnMatrix } from './own-run.js'
import { type Choice, isOpenEnded, selectionOf } from './selection.js'

interface Wanted extends Choice, Scope, Requirements {
  ref?: string
  repo?: string
}

interface Snapshot {
  checks: Check[]
  runs: WorkflowRun[]
}

/** Waiting for another entry's verdict counts as no read, so the age of a snapshot is limited too. */
const REUSE_MS = 500

/** For each attempt, by its signal: what its latest `checks` read, and the attempt's count of reads by then. */
const latestSnapshots = () =>
  new WeakMap<AbortSignal, { key: string; snapshot: Snapshot; readCount: number; time: number }>()

/** Reads the latest checks and the runs in the scope, without the runs that are blocked by the current run. */
async function readSnapshot(repository: Repository, sha: string, scope: Scope): Promise<Snapshot> {
  const evaluation = repository.context.project.run
  const all = await readCommitChecks(repository, sha, scope)
  if (all.checks.length === 0 && all.runs.length === 0) refuseTrialMerge(repository, sha)
  const withJobs = new Set(all.checks.map(({ run }) => run))
  const runs = all.runs.filter(
    (run) =>
      isInScope(run, scope, evaluation) && !isBlockedByOwnRun(run, all.runs, evaluation, withJobs.has(run)),
  )
  const latest = withoutRepeats(all.checks)
  const isBlocked = ({ run }: Check): boolean => run !== undefined && !runs.includes(run)
  const current = await inCurrentAttempts(
    latest.filter((check) => !isBlocked(check)),
    repository,
  )
  return { checks: [...current, ...latest.filter((check) => isBlocked(check) && check.isDone)], runs }
}

/** `againInMs` is how long a pass must wait, because the current run may be about to queue another job. */
async function evaluateSnapshot(
  { checks, runs }: Snapshot,
  repository: Repository,
  sha: string,
  wanted: Wanted,
): Promise<Verdict & { againInMs: number }> {
  const { context } = repository
  const evaluation = context.project.run
  const selection = await selectionOf(wanted, { checks, runs }, repository)
  const { names, selects, ignores, mayHaveMore } = selection
  const isNarrowed = names.length > 0 || wanted.pattern !== undefined
  const selectsAnyName = names.length === 0 || wanted.pattern !== undefined

  const callingJobs = await findCallingJobs(checks, selects, repository)
  const ownJobs = checks.filter((check) => isOfOwnRun(check, context))
  const queueing = ownJobs.some(({ run }) => run && ignores(run)) ? 0 : queueingMs(ownJobs, context)
  // One of the unfinished jobs is the job that antgate runs in.
  const isOwnBusy = queueing > 0 || ownJobs.filter(({ isDone }) => !isDone).length > 1
  const isBusy = (run: WorkflowRun): boolean => {
    if (isOwnRun(run, evaluation)) return isOwnBusy
    return run.status !== 'completed' && !callingJobs.some((job) => job.run === run)
  }

  const effective = findEffectiveChecks({ checks, runs, allow: wanted.allow, isBusy })
  const selected = effective.filter((check) => !check.isRun && !callingJobs.includes(check) && selects(check))
  const failedRuns = effective.filter(({ isRun, run }) => isRun && run && !isNarrowed && !ignores(run))
  const checksOf = groupBy(checks, ({ run }) => run)
  const mayAddChecks = (run: WorkflowRun): boolean => {
    const [own, ownSelected] = [checksOf(run), selected.filter((check) => check.run === run)]
    if (ownSelected.some(({ isDone }) => !isDone)) return false
    if (selectsAnyName) return !isOwnRun(run, evaluation)
    // With named checks, a run is awaited in two cases only: it lacks a check that another run of its workflow has, or
    // it is about to queue its next job.
    const isToCome = (check: Check): boolean =>
      check.run?.workflow_id === run.workflow_id && !own.some(({ name }) => name === check.name)
    if (isOwnRun(run, evaluation))
      return selected.some((check) => check.state === 'skipped' && isToCome(check))
    if (selected.some(isToCome)) return true
    return ownSelected.some(mayHaveMore) || (ownSelected.length === 0 && own.every(({ isDone }) => isDone))
  }
  const awaitedRuns = runs.filter((run) => isBusy(run) && !ignores(run) && mayAddChecks(run)).map(runAsCheck)

  if (!isNarrowed)
    warnOfOwnMatrix(
      callingJobs[0],
      selected.filter(({ isDone }) => !isDone),
      context,
    )
  const seen = { selected: [...selected, ...callingJobs], all: checks, isOpen: runs.some(isBusy) }
  const counted = selected.filter(
    ({ state, run }) => names.length > 0 || (state !== 'skipped' && (run ?? !wanted.event)),
  )
  const found = {
    items: [...selected, ...failedRuns, ...awaitedRuns],
    absences: describeAbsentNames(selection, seen, context),
    count: counted.length,
    where: `on ${showCommit(sha)}${describeScope(wanted, evaluation).replace(' on ', ' for ')}`,
  }
  const againInMs = selectsAnyName || names.some(isOpenEnded) ? queueing : 0
  const verdict = toVerdict(found, wanted, selection.titleOf, context)
  if (verdict.holds && againInMs <= 0 && !isNarrowed && !wanted.event && wanted.min > 0)
    doubtUnrelatedRuns(counted, selection.titleOf, context)
  return { ...verdict, againInMs }
}

export async function evaluateChecks(wanted: Wanted, context: Context): Promise<Verdict> {
  const repository = await Repository.open(wanted.repo, context)
  const sha = await commitOf(repository, wanted.ref)
  const { changes, run } = context.project
  const snapshots = run.store.get(latestSnapshots)
  const key = JSON.stringify([repository.name, sha, wanted.event, wanted.since])
  const latest = snapshots.get(context.signal)
  // As in `checks('test') and checks()`: no program or other read has come between the two calls.
  const isAdjacent =
    latest?.key === key && changes.count === latest.readCount + 1 && now() - latest.time < REUSE_MS
  let snapshot = isAdjacent ? latest.snapshot : await readSnapshot(repository, sha, wanted)
  snapshots.delete(context.signal)
  for (;;) {
    const { againInMs, ...verdict } = await evaluateSnapshot(snapshot, repository, sha, wanted)
    if (!verdict.holds || againInMs <= 0) {
      // The engine takes back the read of a final verdict, after which the count could hide a program.
      if (!verdict.final)
        snapshots.set(context.signal, {
          key,
          snapshot,
          readCount: changes.count,
          time: isAdjacent ? latest.time : now(),
        })
      return verdict
    }
    await sleepUntil(now() + againInMs, context.signal)
    snapshot = await readSnapshot(repository, sha, wanted)
  }
}

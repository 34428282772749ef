import type { Context } from '../../../engine/declaring/context.js'
import type { Verdict } from '../../../engine/model/explanation.js'
import { now, sleepUntil } from '../../../support/timers.js'
import type { WorkflowRun } from '../../../github/api/routes.js'
import type { Check } from '../../../github/ci/check.js'
import { readCommitChecks } from '../../../github/ci/commit-checks.js'
import { describeScope, isHeldByOwn, isInScope, isOwnRun, type Scope } from '../../../github/ci/runs.js'
import { commitOf, refuseTrialMerge, showCommit } from '../../../github/repository/event.js'
import { Repository } from '../../../github/repository/repository.js'
import { describeAbsentNames } from './absent-names.js'
import { doubtBystanders } from './bystanders.js'
import { conclude, type Demands } from './conclude.js'
import { groupBy, standInFor, standingIn, withoutRepeats } from './history.js'
import { findGates, inCurrentAttempts, isOfOwnRun, queueingMs, warnOfOwnMatrix } from './own-run.js'
import { type Choice, isOpenEnded, selectionOf } from './selection.js'

interface Wanted extends Choice, Scope, Demands {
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

/** The latest checks and the runs in the scope, without the runs that wait for this one. */
async function readSnapshot(repository: Repository, sha: string, scope: Scope): Promise<Snapshot> {
  const evaluation = repository.context.project.run
  const all = await readCommitChecks(repository, sha, scope)
  if (all.checks.length === 0 && all.runs.length === 0) refuseTrialMerge(repository, sha)
  const withJobs = new Set(all.checks.map(({ run }) => run))
  const runs = all.runs.filter(
    (run) => isInScope(run, scope, evaluation) && !isHeldByOwn(run, all.runs, evaluation, withJobs.has(run)),
  )
  const latest = withoutRepeats(all.checks)
  const isHeld = ({ run }: Check): boolean => run !== undefined && !runs.includes(run)
  const current = await inCurrentAttempts(
    latest.filter((check) => !isHeld(check)),
    repository,
  )
  return { checks: [...current, ...latest.filter((check) => isHeld(check) && check.isDone)], runs }
}

/** `againInMs` is how long a pass must wait for a job that this run may be about to queue. */
async function evaluateSnapshot(
  { checks, runs }: Snapshot,
  repository: Repository,
  sha: string,
  wanted: Wanted,
): Promise<Verdict & { againInMs: number }> {
  const { context } = repository
  const evaluation = context.project.run
  const selection = await selectionOf(wanted, { checks, runs }, repository)
  const { names, takes, ignores, mayHaveMore } = selection
  const isNarrowed = names.length > 0 || wanted.pattern !== undefined
  const takesAnyName = names.length === 0 || wanted.pattern !== undefined

  const gates = await findGates(checks, takes, repository)
  const ownJobs = checks.filter((check) => isOfOwnRun(check, context))
  const queueing = ownJobs.some(({ run }) => run && ignores(run)) ? 0 : queueingMs(ownJobs, context)
  // One of the unfinished jobs is this one.
  const isOwnBusy = queueing > 0 || ownJobs.filter(({ isDone }) => !isDone).length > 1
  const isBusy = (run: WorkflowRun): boolean => {
    if (isOwnRun(run, evaluation)) return isOwnBusy
    return run.status !== 'completed' && !gates.some((gate) => gate.run === run)
  }

  const standing = standingIn({ checks, runs, allow: wanted.allow, isBusy })
  const taken = standing.filter((check) => !check.isRun && !gates.includes(check) && takes(check))
  const failedRuns = standing.filter(({ isRun, run }) => isRun && run && !isNarrowed && !ignores(run))
  const checksOf = groupBy(checks, ({ run }) => run)
  const mayAddChecks = (run: WorkflowRun): boolean => {
    const [own, ownTaken] = [checksOf(run), taken.filter((check) => check.run === run)]
    if (ownTaken.some(({ isDone }) => !isDone)) return false
    if (takesAnyName) return !isOwnRun(run, evaluation)
    // Named checks do not wait for other work: only for a run that lacks one which its workflow has shown
    // elsewhere, and for a run that is about to show what it does next.
    const isToCome = (check: Check): boolean =>
      check.run?.workflow_id === run.workflow_id && !own.some(({ name }) => name === check.name)
    if (isOwnRun(run, evaluation)) return taken.some((check) => check.state === 'skipped' && isToCome(check))
    if (taken.some(isToCome)) return true
    return ownTaken.some(mayHaveMore) || (ownTaken.length === 0 && own.every(({ isDone }) => isDone))
  }
  const awaitedRuns = runs.filter((run) => isBusy(run) && !ignores(run) && mayAddChecks(run)).map(standInFor)

  if (!isNarrowed)
    warnOfOwnMatrix(
      gates[0],
      taken.filter(({ isDone }) => !isDone),
      context,
    )
  const seen = { taken: [...taken, ...gates], all: checks, isOpen: runs.some(isBusy) }
  const counted = taken.filter(
    ({ state, run }) => names.length > 0 || (state !== 'skipped' && (run ?? !wanted.event)),
  )
  const found = {
    items: [...taken, ...failedRuns, ...awaitedRuns],
    absences: describeAbsentNames(selection, seen, context),
    count: counted.length,
    where: `on ${showCommit(sha)}${describeScope(wanted, evaluation).replace(' on ', ' for ')}`,
  }
  const againInMs = takesAnyName || names.some(isOpenEnded) ? queueing : 0
  const finding = conclude(found, wanted, selection.titleOf, context)
  if (finding.holds && againInMs <= 0 && !isNarrowed && !wanted.event && wanted.min > 0)
    doubtBystanders(counted, selection.titleOf, context)
  return { ...finding, againInMs }
}

export async function judgeChecks(wanted: Wanted, context: Context): Promise<Verdict> {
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

import { type CheckRun, type CommitStatus, ROUTES, type WorkflowRun } from '../api/routes.js'
import { showCommit } from '../repository/event.js'
import type { Repository } from '../repository/repository.js'
import { checkRunIdOf, listOwnJobs } from './own-job.js'
import { isOwnRun, newestFirst, startOf, stateOf } from './runs.js'

/** A check run or a commit status. */
export interface Check {
  /** Only a check run has one. */
  id?: number
  name: string
  isDone: boolean
  /** The conclusion, or until then the status. */
  state: string
  url: string | null
  run?: WorkflowRun
}

export interface CommitChecks {
  checks: Check[]
  runs: WorkflowRun[]
}

/** A run that was skipped tested nothing, so it replaces none. */
function isReplaced(run: WorkflowRun, runs: WorkflowRun[]): boolean {
  if (run.conclusion === 'success') return false
  return runs.some(
    (other) =>
      other.workflow_id === run.workflow_id && newestFirst(other, run) < 0 && other.conclusion !== 'skipped',
  )
}

/** While a run is repeated, the jobs that it has not come to yet still show how they ended before. */
const isFromEarlierAttempt = ({ completed_at }: CheckRun, run: WorkflowRun): boolean =>
  (run.run_attempt ?? 1) > 1 && run.status !== 'completed' && Date.parse(completed_at ?? '') < startOf(run)

const fromStatus = ({ context, state, target_url }: CommitStatus): Check => ({
  name: context,
  isDone: state !== 'pending',
  state,
  url: target_url,
})

/** The checks and workflow runs of a commit, without those that later ones have replaced. */
export async function readCommitChecks(repository: Repository, sha: string): Promise<CommitChecks> {
  const subject = `commit ${showCommit(sha)}`
  // Runs come first: one that is seen to be complete then has all its check runs in the later list.
  const runs = await repository.list(ROUTES.runs, { head_sha: sha }, subject)
  const checkRuns = await repository.list(ROUTES.checkRuns, { ref: sha, filter: 'latest' }, subject)
  const statuses = await repository.list(ROUTES.statuses, { ref: sha }, subject)

  const own = runs.find((run) => isOwnRun(run, repository.context.project.run))
  const replaced = new Set(runs.filter((run) => run !== own && isReplaced(run, runs)))
  const bySuite = new Map(runs.map((run) => [run.check_suite_id, run]))
  const checks: Check[] = []
  let ownJobs: number[] | undefined
  for (const checkRun of new Map(checkRuns.map((each) => [each.id, each])).values()) {
    const run = checkRun.check_suite ? bySuite.get(checkRun.check_suite.id) : undefined
    const check = { id: checkRun.id, name: checkRun.name, url: checkRun.html_url, run, ...stateOf(checkRun) }
    if (run && check.isDone && replaced.has(run)) continue
    if (!run || !isFromEarlierAttempt(checkRun, run) || check.state === 'success') checks.push(check)
    else if (run !== own)
      checks.push({ ...check, isDone: false, state: 'waiting for its run to be repeated' })
    else {
      // A job of this run that is not in the current attempt yet comes after this one.
      ownJobs ??= (await listOwnJobs(repository)).map(checkRunIdOf)
      if (ownJobs.includes(check.id)) checks.push(check)
    }
  }
  return {
    checks: [...checks, ...statuses.map(fromStatus)],
    runs: runs.filter((run) => run.status !== 'completed' || !replaced.has(run)),
  }
}

import { GateError } from '../../support/errors.js'
import { ROUTES, type WorkflowRun } from '../api/routes.js'
import { showCommit } from '../repository/event.js'
import { type Repository, TooMany } from '../repository/repository.js'
import { type Check, fromCheckRun, fromStatus, readJobs } from './check.js'
import { earliestOf, isInScope, type Scope } from './runs.js'

export interface CommitChecks {
  /** The checks of every run and attempt, including those that were replaced. */
  checks: Check[]
  runs: WorkflowRun[]
}

/** Reading the jobs of a run costs one request per run. */
const MAX_RUNS_READ_SINGLY = 50

const tooManyRuns = (cause: string): GateError =>
  new GateError(
    `${cause}; narrow them with event= or since=, or ask about one workflow, as in workflow('ci.yml')`,
  )

/** Lists the commit's workflow runs. If there are more than GitHub lists, it lists only those in the scope. */
async function listRuns(
  repository: Repository,
  sha: string,
  { event, since }: Scope,
): Promise<{ runs: WorkflowRun[]; isNarrowed: boolean }> {
  const list = (filter = {}): Promise<WorkflowRun[]> =>
    repository.list(ROUTES.runs, { head_sha: sha, ...filter }, `workflow runs of commit ${showCommit(sha)}`)
  const all = await list().catch((error: unknown) => {
    if (!(error instanceof TooMany && (event ?? since))) throw error
  })
  if (all) return { runs: all, isNarrowed: false }
  const created = since && `>=${new Date(earliestOf(since, repository.context.project.run)).toISOString()}`
  const runs: WorkflowRun[] = []
  for (const each of new Set(event ?? [undefined]))
    runs.push(...(await list({ event: each, created: created?.replace('.000', '') })))
  return { runs, isNarrowed: true }
}

/**
 * Reads the checks and workflow runs of a commit. Checks from other apps have no event, so only `since` filters
 * them.
 */
export async function readCommitChecks(
  repository: Repository,
  sha: string,
  scope: Scope,
): Promise<CommitChecks> {
  const evaluation = repository.context.project.run
  const subject = `commit ${showCommit(sha)}`
  // Runs are read first, so that the later list has all the check runs of any run that was seen as completed.
  const { runs, isNarrowed } = await listRuns(repository, sha, scope).catch((error: unknown) => {
    throw error instanceof TooMany ? tooManyRuns(error.message) : error
  })
  const checkRuns = await repository.list(ROUTES.checkRuns, { ref: sha, filter: 'all' }, subject)
  const statuses = await repository.list(ROUTES.statuses, { ref: sha }, subject)

  const bySuite = new Map(runs.map((run) => [run.check_suite_id, run]))
  const checks: Check[] = []
  for (const checkRun of new Map(checkRuns.map((each) => [each.id, each])).values()) {
    const run = checkRun.check_suite ? bySuite.get(checkRun.check_suite.id) : undefined
    if (run || !isNarrowed || checkRun.app?.slug !== 'github-actions')
      checks.push(fromCheckRun(checkRun, run))
  }
  // The list of check runs covers only the newest 1000 suites.
  const unlisted = isNarrowed ? runs.filter((run) => !checks.some((check) => check.run === run)) : []
  if (unlisted.length > MAX_RUNS_READ_SINGLY)
    throw tooManyRuns(`GitHub does not list the checks of ${unlisted.length} runs of ${subject}`)
  for (const run of unlisted) checks.push(...(await readJobs(repository, run)))

  const earliest = earliestOf(scope.since, evaluation)
  return {
    checks: [...checks, ...statuses.map(fromStatus)].filter(({ run, isDone, startedAt }) =>
      run ? isInScope(run, scope, evaluation) : !(isDone && startedAt < earliest),
    ),
    runs,
  }
}

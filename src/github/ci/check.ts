import { type CheckRun, type CommitStatus, type Job, ROUTES, type WorkflowRun } from '../api/routes.js'
import type { Repository } from '../repository/repository.js'
import { stateOf } from './runs.js'

/** A check run, a job or a commit status. */
export interface Check {
  /** The id of the check run. A commit status has none. */
  id?: number
  name: string
  isDone: boolean
  /** GitHub's conclusion, or the status while the check is unfinished. */
  state: string
  url?: string | null
  /** The times are NaN if GitHub omits them. */
  startedAt: number
  endedAt: number
  suite?: number | null
  run?: WorkflowRun
  /** True if the check is known to be a job, and not a check run that a step or an app created through the API. */
  isJob?: boolean
}

export const checkRunIdOf = (job: Job): number => Number(job.check_run_url.split('/').at(-1))

const commonFields = (found: CheckRun | Job): Check => ({
  ...stateOf(found),
  name: found.name,
  url: found.html_url,
  startedAt: Date.parse(found.started_at ?? ''),
  endedAt: Date.parse(found.completed_at ?? ''),
})

export const fromCheckRun = (checkRun: CheckRun, run: WorkflowRun | undefined): Check => ({
  ...commonFields(checkRun),
  id: checkRun.id,
  suite: checkRun.check_suite?.id,
  run,
  isJob: /\/actions\/runs\/\d+\/job\//.test(checkRun.html_url ?? ''),
})

export function fromStatus({ context, state, target_url, updated_at }: CommitStatus): Check {
  const time = Date.parse(updated_at ?? '')
  return {
    name: context,
    isDone: state !== 'pending',
    state,
    url: target_url,
    startedAt: time,
    endedAt: time,
  }
}

export const listJobs = (repository: Repository, id: unknown, filter: 'latest' | 'all'): Promise<Job[]> =>
  repository.list(ROUTES.jobs, { run_id: String(id), filter }, `workflow run ${String(id)}`)

/** The jobs of all the attempts of a run. */
export const readJobs = async (repository: Repository, run: WorkflowRun): Promise<Check[]> =>
  (await listJobs(repository, run.id, 'all')).map((job) => ({
    ...commonFields(job),
    id: checkRunIdOf(job),
    suite: run.check_suite_id,
    run,
    isJob: true,
  }))

/** A job's name without the `(…)` that a matrix adds. */
export const withoutMatrixValues = (name: string): string => name.replace(/ \(.*\)(?= \/ |$)/, '')

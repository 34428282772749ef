import { type CheckRun, type CommitStatus, type Job, ROUTES, type WorkflowRun } from '../api/routes.js'
import type { Repository } from '../repository/repository.js'
import { stateOf } from './runs.js'

/** A check run, a job or a commit status. */
export interface Check {
  /** That of its check run. */
  id?: number
  name: string
  isDone: boolean
  /** The conclusion, or until then the status. */
  state: string
  url?: string | null
  /** NaN where GitHub does not say. */
  startedAt: number
  endedAt: number
  suite?: number | null
  run?: WorkflowRun
  /** It is certainly a job, and not a check that a step or an app made through the API. */
  isJob?: boolean
}

export const checkRunIdOf = (job: Job): number => Number(job.check_run_url.split('/').at(-1))

const commonTo = (found: CheckRun | Job): Check => ({
  ...stateOf(found),
  name: found.name,
  url: found.html_url,
  startedAt: Date.parse(found.started_at ?? ''),
  endedAt: Date.parse(found.completed_at ?? ''),
})

export const fromCheckRun = (checkRun: CheckRun, run: WorkflowRun | undefined): Check => ({
  ...commonTo(checkRun),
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
    ...commonTo(job),
    id: checkRunIdOf(job),
    suite: run.check_suite_id,
    run,
    isJob: true,
  }))

/** A job's name without the `(…)` that a matrix adds. */
export const stemOf = (name: string): string => name.replace(/ \(.*\)(?= \/ |$)/, '')

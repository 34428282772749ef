import { NotYet } from '../../support/errors.js'
import type { Job } from '../api/routes.js'
import type { Repository } from '../repository/repository.js'
import { checkRunIdOf, listJobs, withoutMatrixValues } from './check.js'

const ownCheckRunCache = (): { id?: number } => ({})

/** The jobs of this run's current attempt. */
export const listOwnJobs = (repository: Repository): Promise<Job[]> =>
  listJobs(repository, repository.context.project.run.env.GITHUB_RUN_ID, 'latest')

/** A reusable workflow puts its caller's name before a job's key. */
const isNamedAfter = (name: string, key: string | undefined): boolean =>
  withoutMatrixValues(name.split(' / ').at(-1) ?? '') === key

/**
 * Finds the check run id of the job that antgate runs in. If the runner does not provide the id, the run's jobs are
 * searched, but only when one of the `awaited` check runs could be this job.
 */
export async function findOwnCheckRun(
  repository: Repository,
  awaited: number[],
): Promise<number | undefined> {
  const { github, env, store } = repository.context.project.run
  if (github.checkRunId && /^\d+$/.test(github.checkRunId)) return Number(github.checkRunId)
  const known = store.get(ownCheckRunCache)
  if (known.id !== undefined || !env.GITHUB_RUN_ID || !repository.isCurrent || awaited.length === 0)
    return known.id

  const filters = [
    (job: Job) => job.runner_name === env.RUNNER_NAME,
    (job: Job) => job.status === 'in_progress',
    (job: Job) => isNamedAfter(job.name, env.GITHUB_JOB),
  ]
  const isElsewhere = ({ runner_name }: Job): boolean =>
    Boolean(runner_name && env.RUNNER_NAME) && runner_name !== env.RUNNER_NAME
  let candidates = (await listOwnJobs(repository)).filter(
    (job) => job.status !== 'completed' && !isElsewhere(job),
  )
  for (const filter of filters) if (candidates.some(filter)) candidates = candidates.filter(filter)

  const ids = candidates.map(checkRunIdOf)
  if (ids.length === 1) return (known.id = ids[0])
  if (!ids.some((id) => awaited.includes(id))) return undefined
  throw new NotYet(
    `this job could be any of ${ids.length} in its run, and must not wait for itself; give check-run-id, or name it in ignore=`,
  )
}

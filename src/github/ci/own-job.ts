import { NotYet } from '../../support/errors.js'
import type { Job } from '../api/routes.js'
import type { Repository } from '../repository/repository.js'
import { checkRunIdOf, listJobs, stemOf } from './check.js'

const identified = (): { id?: number } => ({})

/** The jobs of this run's current attempt. */
export const listOwnJobs = (repository: Repository): Promise<Job[]> =>
  listJobs(repository, repository.context.project.run.env.GITHUB_RUN_ID, 'latest')

/** A reusable workflow puts its caller's name before a job's key. */
const isNamedAfter = (name: string, key: string | undefined): boolean =>
  stemOf(name.split(' / ').at(-1) ?? '') === key

/**
 * The id of the check run of the job that antgate runs in. Where the runner does not give it, it is looked for
 * among the run's jobs, but only if one of the `awaited` check runs could be it.
 */
export async function findOwnCheckRun(
  repository: Repository,
  awaited: number[],
): Promise<number | undefined> {
  const { github, env, store } = repository.context.project.run
  if (github.checkRunId && /^\d+$/.test(github.checkRunId)) return Number(github.checkRunId)
  const known = store.get(identified)
  if (known.id !== undefined || !env.GITHUB_RUN_ID || !repository.isCurrent || awaited.length === 0)
    return known.id

  const clues = [
    (job: Job) => job.runner_name === env.RUNNER_NAME,
    (job: Job) => job.status === 'in_progress',
    (job: Job) => isNamedAfter(job.name, env.GITHUB_JOB),
  ]
  const isElsewhere = ({ runner_name }: Job): boolean =>
    Boolean(runner_name && env.RUNNER_NAME) && runner_name !== env.RUNNER_NAME
  let candidates = (await listOwnJobs(repository)).filter(
    (job) => job.status !== 'completed' && !isElsewhere(job),
  )
  for (const clue of clues) if (candidates.some(clue)) candidates = candidates.filter(clue)

  const ids = candidates.map(checkRunIdOf)
  if (ids.length === 1) return (known.id = ids[0])
  if (!ids.some((id) => awaited.includes(id))) return undefined
  throw new NotYet(
    `this job could be any of ${ids.length} in its run, and must not wait for itself; give check-run-id, or name it in ignore=`,
  )
}

import { equalsIgnoreCase } from '../../support/java-text.js'
import { ROUTES } from '../api/routes.js'
import { showCommit } from '../repository/event.js'
import type { Repository } from '../repository/repository.js'

export interface Deployment {
  environment: string
  /** The state of the latest status. */
  state: string
  /** The last state before the deployment became inactive. */
  lastActiveState?: string
  description?: string
  url?: string
  log?: string
}

const newestFirst = <T extends { id: number }>(all: T[]): T[] => all.sort((a, b) => b.id - a.id)

/** A job with an `environment` is a deployment itself, which ends only after this step. */
function isOwn({ log }: Deployment, { context }: Repository): boolean {
  const { env, github } = context.project.run
  return log?.endsWith(`/actions/runs/${env.GITHUB_RUN_ID}/job/${github.checkRunId}`) ?? false
}

async function readDeployment(repository: Repository, id: number, environment: string): Promise<Deployment> {
  const statuses = newestFirst(
    await repository.list(ROUTES.deploymentStatuses, { deployment_id: id }, `deployment ${id}`),
  )
  const [latest] = statuses
  return {
    environment,
    state: latest?.state ?? 'pending',
    lastActiveState: statuses.find(({ state }) => state !== 'inactive')?.state,
    description: latest?.description || undefined,
    url: statuses.map(({ environment_url }) => environment_url || undefined).find(Boolean),
    log: statuses.map(({ log_url, target_url }) => log_url || target_url || undefined).find(Boolean),
  }
}

/** Reads the newest deployment of each task, newest first, and the names of the commit's other environments. */
export async function readDeployments(
  repository: Repository,
  sha: string,
  wanted: string,
): Promise<{ deployments: Deployment[]; others: string[] }> {
  const all = await repository.list(ROUTES.deployments, { sha }, `commit ${showCommit(sha)}`)
  const [byTask, others] = [new Map<string, Deployment>(), new Set<string>()]
  for (const { id, environment, task } of newestFirst(all)) {
    if (!equalsIgnoreCase(environment, wanted)) others.add(environment)
    else if (!byTask.has(task)) {
      const deployment = await readDeployment(repository, id, environment)
      if (!isOwn(deployment, repository)) byTask.set(task, deployment)
    }
  }
  return { deployments: [...byTask.values()], others: [...others] }
}

export async function hasBeenDeployedTo(repository: Repository, environment: string): Promise<boolean> {
  return (await repository.get(ROUTES.deployments, { environment, per_page: 1 }, 'deployments')).length > 0
}

import { GateError } from '../../support/errors.js'
import { listSome, quote } from '../../support/wording.js'
import { type PullRequest, ROUTES } from '../api/routes.js'
import { checkedOutCommit } from './current.js'
import { isCommitId } from '../../git/checkout.js'
import type { Repository } from './repository.js'

/** The parts of GitHub's events that tell which commit and which pull request are meant. */
export interface Event {
  pull_request?: Partial<PullRequest>
  number?: number
  issue?: { number: number; pull_request?: object }
  merge_group?: { base_sha: string; head_sha: string; head_ref?: string }
  workflow_run?: { head_sha?: string; event?: string }
  repository?: { default_branch?: string }
  ref?: string
  before?: string
  after?: string
}

/** Empty for another repository, about which the event says nothing. */
export const eventOf = ({ isCurrent, context }: Repository): Event =>
  ((isCurrent ? context.project.properties.lookUp('github.event') : undefined) ?? {}) as Event

export const showCommit = (ref: string): string => (isCommitId(ref) ? ref.slice(0, 7) : quote(ref))

export const defaultBranch = async (repository: Repository): Promise<string> =>
  eventOf(repository).repository?.default_branch ?? (await repository.details()).default_branch

export const fetchPull = (repository: Repository, number: number): Promise<PullRequest> =>
  repository.get(ROUTES.pull, { pull_number: number }, `pull request #${number}`)

/** The number of the pull request that the event is about. */
export function pullOfEvent({ pull_request, number, issue }: Event): number | undefined {
  if (pull_request) return pull_request.number ?? number
  return issue?.pull_request ? issue.number : undefined
}

async function currentCommit(repository: Repository): Promise<string> {
  const { pull_request, issue, merge_group, workflow_run } = eventOf(repository)
  if (issue?.pull_request) return (await fetchPull(repository, issue.number)).head.sha
  // For these events GITHUB_SHA is a trial merge or the default branch, where the checks are not.
  const ofEvent = pull_request?.head?.sha ?? merge_group?.head_sha ?? workflow_run?.head_sha
  return ofEvent || repository.context.project.run.env.GITHUB_SHA || checkedOutCommit(repository.context)
}

/** The full id of the commit that `ref` names; without one, of the commit that this run is about. */
export async function commitOf(repository: Repository, ref: string | undefined): Promise<string> {
  const isDefault = ref === undefined || ref === 'HEAD'
  if (isDefault && repository.isCurrent) return currentCommit(repository)
  const name = isDefault ? await defaultBranch(repository) : ref
  if (isCommitId(name)) return name
  return (
    await repository.get(ROUTES.commit, { ref: name, per_page: 1 }, `branch, tag or commit ${quote(name)}`)
  ).sha
}

/** The event's pull request, or else the one that the commit came with. */
export async function findPull(repository: Repository): Promise<number | undefined> {
  if (!repository.isCurrent)
    throw new GateError(`${repository.name} is not the current repository, so name its pull request with pr=`)
  const event = eventOf(repository)
  const queued = /\/pr-(\d+)-[0-9a-f]+$/.exec(event.merge_group?.head_ref ?? '')?.[1]
  const known = queued ? Number(queued) : pullOfEvent(event)
  if (known !== undefined) return known
  const sha = await commitOf(repository, undefined)
  const all = await repository.list(ROUTES.pullsOfCommit, { commit_sha: sha }, `commit ${showCommit(sha)}`)
  const preferred = [
    all.filter(({ merge_commit_sha }) => merge_commit_sha === sha),
    all.filter(({ head, state }) => head.sha === sha && state === 'open'),
    all,
  ]
  const pulls = preferred.find((each) => each.length > 0) ?? []
  // GitHub does not lead from a fork's commit to its pull request.
  if (pulls.length === 0 && event.workflow_run?.event?.startsWith('pull_request'))
    throw new GateError('GitHub does not tell which pull request the finished run was for; name it with pr=')
  if (pulls.length <= 1) return pulls[0]?.number
  const numbers = listSome(pulls.map(({ number }) => `#${number}`))
  throw new GateError(`commit ${showCommit(sha)} is in the pull requests ${numbers}; name one with pr=`)
}

import { GateError } from '../../support/errors.js'
import { listSome, quote } from '../../support/wording.js'
import { type PullRequest, ROUTES } from '../api/routes.js'
import { checkedOutCommit } from './current.js'
import { Checkout, isCommitId } from '../../git/checkout.js'
import { isTrial } from '../../git/trial.js'
import { type Repository, Unsupported } from './repository.js'

/** A workflow run or a check suite, as an event describes it. */
export interface Suite {
  head_sha?: string
  /** A check suite has null here for a fork's commit. */
  head_branch?: string | null
  pull_requests?: { number: number; base?: { ref?: string; repo?: { id?: number } } }[]
  /** Only a check suite has this field. */
  before?: string | null
  /** Only a workflow run has the following fields. */
  event?: string
  check_suite_id?: number
  head_repository?: { owner?: { login?: string } } | null
}

/** The fields of GitHub's events that identify the commit and the pull request. */
export interface Event {
  pull_request?: Partial<PullRequest> & { merged?: boolean; labels?: { name: string }[] }
  number?: number
  issue?: { number: number; pull_request?: object; labels?: { name: string }[] }
  discussion?: object
  merge_group?: { base_sha: string; base_ref?: string; head_sha: string; head_ref?: string }
  workflow_run?: Suite
  check_suite?: Suite
  check_run?: Suite & { check_suite?: Suite }
  workflow_job?: { head_sha?: string }
  deployment?: { sha?: string }
  comment?: { commit_id?: string }
  build?: { commit?: string }
  repository?: { id?: number; default_branch?: string }
  /** The commit of a status, and the branches that hold it. */
  sha?: string
  branches?: unknown[]
  ref?: string
  before?: string
  after?: string
}

/** Returns the event, or an empty object if the repository is not the one that the event is about. */
export const eventOf = ({ isCurrent, context }: Repository): Event =>
  ((isCurrent ? context.project.properties.lookUp('github.event') : undefined) ?? {}) as Event

/**
 * The run or suite that the event reports on. A deployment event names the run that created it, but is not about
 * that run.
 */
export const suiteOf = ({ deployment, workflow_run, check_suite, check_run }: Event): Suite | undefined =>
  deployment
    ? undefined
    : (workflow_run ?? check_suite ?? (check_run && { ...check_run.check_suite, ...check_run }))

export const isForPull = (eventName: string | undefined): boolean => /^pull_request/.test(eventName ?? '')

/**
 * Parses a merge queue's branch name into the pull request's number, the target branch and the previous entry's
 * commit.
 */
export function parseQueueBranch(
  branch: string | null | undefined,
): { number: number; target: string; base: string } | undefined {
  const [, target = '', number, base] =
    /(?:^|\/)gh-readonly-queue\/(.*)\/pr-(\d+)-([0-9a-f]+)$/.exec(branch ?? '') ?? []
  return base ? { number: Number(number), target, base } : undefined
}

export const showCommit = (ref: string): string => (isCommitId(ref) ? ref.slice(0, 7) : quote(ref))

export const defaultBranch = async (repository: Repository): Promise<string> =>
  eventOf(repository).repository?.default_branch ?? (await repository.details()).default_branch

export const fetchPull = (repository: Repository, number: number): Promise<PullRequest> =>
  repository.get(ROUTES.pull, { pull_number: number }, `pull request #${number}`)

/** A suite also lists the pull requests that forks have opened from its branch, under their own numbers. */
function pullOfSuite(event: Event): NonNullable<Suite['pull_requests']>[number] | undefined {
  const { repository } = event
  const [only, second] = (suiteOf(event)?.pull_requests ?? []).filter(
    ({ base }) => !base?.repo?.id || !repository?.id || base.repo.id === repository.id,
  )
  return second ? undefined : only
}

/** The number of the pull request that the event is about. */
export function pullOfEvent(event: Event): number | undefined {
  const { pull_request, number, issue } = event
  if (pull_request) return pull_request.number ?? number
  return issue?.pull_request ? issue.number : pullOfSuite(event)?.number
}

/** The branch that the event's pull request is to be merged into. */
export async function baseBranchOfPull(repository: Repository): Promise<string | undefined> {
  const event = eventOf(repository)
  const number = pullOfEvent(event)
  if (number === undefined) return undefined
  return (
    (event.pull_request ?? pullOfSuite(event))?.base?.ref ?? (await fetchPull(repository, number)).base.ref
  )
}

async function currentCommit(repository: Repository): Promise<string> {
  const event = eventOf(repository)
  const { pull_request, issue, merge_group, workflow_job, deployment, comment, build } = event
  if (issue?.pull_request) return (await fetchPull(repository, issue.number)).head.sha
  // For these events, GITHUB_SHA is a test merge commit or the default branch's tip, and the checks are on another
  // commit.
  const ofEvent =
    pull_request?.head?.sha ??
    (merge_group ?? suiteOf(event) ?? workflow_job)?.head_sha ??
    deployment?.sha ??
    comment?.commit_id ??
    build?.commit ??
    event.sha
  return ofEvent || repository.context.project.run.env.GITHUB_SHA || checkedOutCommit(repository.context)
}

/** Resolves `ref` to a full commit id. The default is the commit that this run is about. */
export async function commitOf(repository: Repository, ref: string | undefined): Promise<string> {
  const isDefault = ref === undefined || ref === 'HEAD'
  if (isDefault && repository.isCurrent) return currentCommit(repository)
  const name = isDefault ? await defaultBranch(repository) : ref
  if (isCommitId(name)) return name
  const { isCurrent, context } = repository
  const local =
    isCurrent && isTrial(context.project.run.env) && (await (await Checkout.open(context)).findCommit(name))
  if (local) return local
  return (
    await repository.get(ROUTES.commit, { ref: name, per_page: 1 }, `branch, tag or commit ${quote(name)}`)
  ).sha
}

/**
 * Call this for a commit without checks. It throws if the commit is a pull request's test merge, which never gets
 * any.
 */
export function refuseTrialMerge(repository: Repository, sha: string): void {
  const { pull_request: pull } = eventOf(repository)
  const { GITHUB_SHA, GITHUB_EVENT_NAME } = repository.context.project.run.env
  if (!pull || pull.merged || GITHUB_EVENT_NAME === 'pull_request_target') return
  if (sha === GITHUB_SHA && sha !== (pull.head?.sha ?? sha))
    throw new GateError(
      "on a pull request github.sha is a trial merge, and the checks are on the pull request's head; leave ref= out, or write ref=github.event.pull_request.head.sha",
      { attribute: 'ref' },
    )
}

async function pullsOfCommit(repository: Repository, sha: string, suite?: Suite): Promise<PullRequest[]> {
  const subject = `commit ${showCommit(sha)}`
  const all = await repository.list(ROUTES.pullsOfCommit, { commit_sha: sha }, subject)
  const owner = suite?.head_repository?.owner?.login
  if (all.length > 0 || !owner || !isForPull(suite.event)) return all
  // GitHub finds no pull request for a fork's commit, but does find it for the fork's branch.
  const head = `${owner}:${suite.head_branch}`
  const ofBranch = await repository.list(ROUTES.pulls, { head, state: 'all' }, subject)
  return ofBranch.filter(({ head, state }) => head.sha === sha || state === 'open')
}

/** Finds the event's pull request, or else the one that contains the commit. `remedy` is the advice in an error. */
export async function findPull(repository: Repository, remedy?: string): Promise<number | undefined> {
  const unknown = (cause: string, which = 'it'): GateError =>
    new GateError(`${cause}; ${remedy ?? `name ${which} with pr=`}`)
  if (!repository.isCurrent) throw unknown(`the event tells of no pull request in ${repository.name}`)
  const event = eventOf(repository)
  const suite = suiteOf(event)
  const known =
    parseQueueBranch(event.merge_group?.head_ref ?? suite?.head_branch)?.number ?? pullOfEvent(event)
  if (known !== undefined) return known
  if (event.issue ?? event.discussion)
    throw unknown(`the event is about ${event.issue ? 'an issue' : 'a discussion'}, and not a pull request`)
  const sha = await commitOf(repository, undefined)
  const all = await pullsOfCommit(repository, sha, suite).catch((error: unknown) => {
    throw error instanceof Unsupported ? unknown(`the pull request is not known: ${error.message}`) : error
  })
  const preferred = [
    all.filter(({ merge_commit_sha }) => merge_commit_sha === sha),
    all.filter(({ head, state }) => head.sha === sha && state === 'open'),
    all,
  ]
  const pulls = preferred.find((each) => each.length > 0) ?? []
  const mayBeForks = isForPull(suite?.event) || suite?.head_branch === null || event.branches?.length === 0
  if (pulls.length === 0 && mayBeForks)
    throw unknown(`GitHub does not tell which pull request commit ${showCommit(sha)} is from`)
  if (pulls.length <= 1) return pulls[0]?.number
  const numbers = listSome(pulls.map(({ number }) => `#${number}`))
  throw unknown(`commit ${showCommit(sha)} is in the pull requests ${numbers}`, 'one')
}

import type { Link } from '../../engine/model/explanation.js'
import { isTrial } from '../../git/trial.js'
import { NotYet } from '../../support/errors.js'
import { type Review, ROUTES } from '../api/routes.js'
import { DECISIONS } from '../attributes.js'
import {
  type Event,
  eventOf,
  fetchPull,
  findPull,
  pullOfEvent,
  showCommit,
  suiteOf,
} from '../repository/event.js'
import type { Repository } from '../repository/repository.js'

export interface Labels {
  names: string[]
  /** What has the labels, such as `pull request #7`. */
  owner: string
  link: Link
}

const isInTrial = ({ isCurrent, context }: Repository): boolean =>
  isCurrent && isTrial(context.project.run.env)

/** Reads the labels of the event's issue or of a pull request. Returns undefined if the commit has no pull request. */
export async function readLabels(
  repository: Repository,
  pr: number | undefined,
): Promise<Labels | undefined> {
  const event = eventOf(repository)
  const { issue } = event
  const isTrialRun = isInTrial(repository)
  // A commit that is not pushed yet has no pull request.
  if (isTrialRun && (pr ?? issue ?? pullOfEvent(event)) === undefined) return undefined
  const isIssue = pr === undefined && issue !== undefined && !issue.pull_request
  const number = isIssue ? issue.number : (pr ?? (await findPull(repository)))
  if (number === undefined) return undefined
  const route = isIssue ? ROUTES.labelsOfIssue : ROUTES.labelsOfPull
  const owner = `${isIssue ? 'issue' : 'pull request'} #${number}`
  const fromEvent = event.pull_request ?? issue
  const labels =
    (isTrialRun && fromEvent?.number === number && fromEvent.labels) ||
    (await repository.list(route, { issue_number: number }, owner))
  const link = repository.link(`#${number}`, isIssue ? 'issues' : 'pull', number)
  return { names: labels.map(({ name }) => name), owner, link }
}

/** Reads the current state of a pull request. Returns undefined if the commit has no pull request. */
export async function readPull(
  repository: Repository,
  pr: number | undefined,
): Promise<Event['pull_request']> {
  const event = eventOf(repository)
  const isTrialRun = isInTrial(repository)
  if (isTrialRun && (pr ?? event.issue ?? event.merge_group ?? pullOfEvent(event)) === undefined)
    return undefined
  const number = pr ?? (await findPull(repository))
  if (number === undefined) return undefined
  return isTrialRun && event.pull_request?.number === number
    ? event.pull_request
    : fetchPull(repository, number)
}

export interface Decision {
  user: string
  state: (typeof DECISIONS)[number]
  /** Whether the review is of the pull request's current head. Undefined if the head was not fetched. */
  current?: boolean
}

/** A comment is not a decision. Gitea has its own name for a request for changes, and marks a dismissal with a flag. */
function decisionIn({ state, dismissed }: Review): Decision['state'] | undefined {
  const decision =
    state === 'REQUEST_CHANGES' ? 'CHANGES_REQUESTED' : DECISIONS.find((each) => each === state)
  return decision && dismissed ? 'DISMISSED' : decision
}

/** An approval of a later push does not apply to the commit that this run is about. */
function doubtLaterHead(repository: Repository, number: number, head: string): void {
  const event = eventOf(repository)
  const own = pullOfEvent(event) === number && (event.pull_request?.head?.sha ?? suiteOf(event)?.head_sha)
  if (own && own !== head)
    repository.context.doubt(
      `#${number} is approved at ${showCommit(head)}, but this run is about ${showCommit(own)}; use the run of the newer commit`,
    )
}

/** Reads each reviewer's latest decision. `withCurrent` costs one more request. */
export async function readDecisions(
  repository: Repository,
  pr: number | undefined,
  withCurrent: boolean,
): Promise<{ number: number; decisions: Decision[]; link: Link }> {
  const number = pr ?? (await findPull(repository))
  if (number === undefined)
    throw new NotYet('the commit has no pull request whose approvals could be counted; name one with pr=')
  const reviews = await repository.list(ROUTES.reviews, { pull_number: number }, `pull request #${number}`)
  // The head is read after the reviews, so that a push between the two requests makes the reviews stale.
  const head = withCurrent ? (await fetchPull(repository, number)).head.sha : undefined
  const timeOf = ({ submitted_at }: Review): number => Date.parse(submitted_at ?? '')
  const latest = new Map<string, Decision>()
  // GitHub orders reviews by when they were started, which may be long before they were submitted.
  for (const review of reviews.filter(decisionIn).sort((a, b) => timeOf(a) - timeOf(b) || 0)) {
    const [user, state] = [review.user?.login, decisionIn(review)]
    if (user && state)
      latest.set(user, { user, state, current: head ? review.commit_id === head : undefined })
  }
  const decisions = [...latest.values()]
  if (head && decisions.some(({ state, current }) => state === 'APPROVED' && current))
    doubtLaterHead(repository, number, head)
  return { number, decisions, link: repository.link(`#${number}`, 'pull', number) }
}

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
  /** `pull request #7` */
  owner: string
  link: Link
}

const isInTrial = ({ isCurrent, context }: Repository): boolean =>
  isCurrent && isTrial(context.project.run.env)

/** Those of the event's issue, or of a pull request. Undefined where the commit has no pull request. */
export async function readLabels(
  repository: Repository,
  pr: number | undefined,
): Promise<Labels | undefined> {
  const event = eventOf(repository)
  const { issue } = event
  const isTried = isInTrial(repository)
  // A commit that is not pushed yet has no pull request.
  if (isTried && (pr ?? issue ?? pullOfEvent(event)) === undefined) return undefined
  const isIssue = pr === undefined && issue !== undefined && !issue.pull_request
  const number = isIssue ? issue.number : (pr ?? (await findPull(repository)))
  if (number === undefined) return undefined
  const route = isIssue ? ROUTES.labelsOfIssue : ROUTES.labelsOfPull
  const owner = `${isIssue ? 'issue' : 'pull request'} #${number}`
  const told = event.pull_request ?? issue
  const labels =
    (isTried && told?.number === number && told.labels) ||
    (await repository.list(route, { issue_number: number }, owner))
  const link = repository.link(`#${number}`, isIssue ? 'issues' : 'pull', number)
  return { names: labels.map(({ name }) => name), owner, link }
}

/** All that GitHub says of a pull request now. Undefined where the commit has none. */
export async function readPull(
  repository: Repository,
  pr: number | undefined,
): Promise<Event['pull_request']> {
  const event = eventOf(repository)
  const isTried = isInTrial(repository)
  if (isTried && (pr ?? event.issue ?? event.merge_group ?? pullOfEvent(event)) === undefined)
    return undefined
  const number = pr ?? (await findPull(repository))
  if (number === undefined) return undefined
  return isTried && event.pull_request?.number === number ? event.pull_request : fetchPull(repository, number)
}

export interface Decision {
  user: string
  state: (typeof DECISIONS)[number]
  /** It was made on the pull request's head. Undefined where that was not asked. */
  current?: boolean
}

/** A comment decides nothing. Gitea has its own word for an objection, and a flag for a dismissal. */
function decisionIn({ state, dismissed }: Review): Decision['state'] | undefined {
  const decision =
    state === 'REQUEST_CHANGES' ? 'CHANGES_REQUESTED' : DECISIONS.find((each) => each === state)
  return decision && dismissed ? 'DISMISSED' : decision
}

/** An approval of a later push says nothing of the commit that this run is about. */
function doubtLaterHead(repository: Repository, number: number, head: string): void {
  const event = eventOf(repository)
  const own = pullOfEvent(event) === number && (event.pull_request?.head?.sha ?? suiteOf(event)?.head_sha)
  if (own && own !== head)
    repository.context.doubt(
      `#${number} is approved at ${showCommit(head)}, but this run is about ${showCommit(own)}; use the run of the newer commit`,
    )
}

/** Each reviewer's latest decision. `withCurrent` costs a request. */
export async function readDecisions(
  repository: Repository,
  pr: number | undefined,
  withCurrent: boolean,
): Promise<{ number: number; decisions: Decision[]; link: Link }> {
  const number = pr ?? (await findPull(repository))
  if (number === undefined)
    throw new NotYet('the commit has no pull request whose approvals could be counted; name one with pr=')
  const reviews = await repository.list(ROUTES.reviews, { pull_number: number }, `pull request #${number}`)
  // After the reviews, so that a push between the two requests makes them stale.
  const head = withCurrent ? (await fetchPull(repository, number)).head.sha : undefined
  const timeOf = ({ submitted_at }: Review): number => Date.parse(submitted_at ?? '')
  const latest = new Map<string, Decision>()
  // A review is listed from when it was begun, which may be long before it was submitted.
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

import type { Link } from '../../engine/answers/explanation.js'
import { isTrial } from '../../git/trial.js'
import { type Review, ROUTES } from '../api/routes.js'
import { eventOf, findPull, pullOfEvent } from '../repository/event.js'
import type { Repository } from '../repository/repository.js'

export interface Labels {
  names: string[]
  /** `pull request #7` */
  owner: string
  link: Link
}

/** Those of the event's issue, or of a pull request. Undefined where the commit has no pull request. */
export async function readLabels(
  repository: Repository,
  pr: number | undefined,
): Promise<Labels | undefined> {
  const event = eventOf(repository)
  const { issue } = event
  const isTried = repository.isCurrent && isTrial(repository.context.project.run.env)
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

export type Decision = 'approved' | 'objected' | 'dismissed'

/** A comment decides nothing. Gitea has its own word for an objection, and a flag for a dismissal. */
const DECISIONS = new Map<string, Decision>([
  ['APPROVED', 'approved'],
  ['CHANGES_REQUESTED', 'objected'],
  ['REQUEST_CHANGES', 'objected'],
  ['DISMISSED', 'dismissed'],
])

/** Each reviewer's latest decision, by login. */
export async function readDecisions(repository: Repository, number: number): Promise<Map<string, Decision>> {
  const reviews = await repository.list(ROUTES.reviews, { pull_number: number }, `pull request #${number}`)
  const timeOf = ({ submitted_at }: Review): number => Date.parse(submitted_at ?? '')
  const decisions = new Map<string, Decision>()
  // A review is listed from when it was begun, which may be long before it was submitted.
  const decided = reviews
    .filter(({ state }) => DECISIONS.has(state))
    .sort((a, b) => timeOf(a) - timeOf(b) || 0)
  for (const { user, state, dismissed } of decided)
    if (user) decisions.set(user.login, (!dismissed && DECISIONS.get(state)) || 'dismissed')
  return decisions
}

import type { Context } from '../../engine/declaring/context.js'
import type { Finding } from '../../engine/answers/explanation.js'
import { NotYet } from '../../support/errors.js'
import { listSome, plural, quote } from '../../support/wording.js'
import { type Review, ROUTES } from '../api/routes.js'
import { eventOf, findPull } from '../repository/event.js'
import { Repository } from '../repository/repository.js'
import type { Tally } from './tally.js'

interface Subject {
  pr?: number
  repo?: string
}

export async function judgeLabel(
  { name, pr, repo }: Subject & { name: string },
  context: Context,
): Promise<Finding> {
  const repository = await Repository.open(repo, context)
  const { issue } = eventOf(repository)
  const isIssue = pr === undefined && issue !== undefined && !issue.pull_request
  const number = isIssue ? issue.number : (pr ?? (await findPull(repository)))
  if (number === undefined)
    return { holds: false, reason: `${quote(name)} is not set, as the commit has no pull request` }
  const route = isIssue ? ROUTES.labelsOfIssue : ROUTES.labelsOfPull
  const subject = `${isIssue ? 'issue' : 'pull request'} #${number}`
  const labels = (await repository.list(route, { issue_number: number }, subject)).map((each) => each.name)
  const holds = labels.some((each) => each.toLowerCase() === name.toLowerCase())
  const others = `, which has ${listSome(labels.map(quote)) || 'no labels'}`
  return {
    holds,
    reason: holds ? `${quote(name)} is on ${subject}` : `${quote(name)} is not on ${subject}${others}`,
    links: [repository.link(`#${number}`, isIssue ? 'issues' : 'pull', number)],
  }
}

/** A comment decides nothing, and so leaves an earlier approval standing. */
const DECISIONS = ['APPROVED', 'CHANGES_REQUESTED', 'DISMISSED']

function latestDecisions(reviews: Review[]): Map<string, Review> {
  const decisions = reviews.filter(({ state }) => DECISIONS.includes(state))
  // A review is listed from when it was begun, which may be long before it was submitted.
  decisions.sort((a, b) => Date.parse(a.submitted_at ?? '') - Date.parse(b.submitted_at ?? '') || 0)
  return new Map(decisions.flatMap((review) => (review.user ? [[review.user.login, review]] : [])))
}

export async function tallyApprovals(
  { from, pr, repo }: Subject & { from?: string[] },
  context: Context,
): Promise<Tally> {
  const repository = await Repository.open(repo, context)
  const number = pr ?? (await findPull(repository))
  if (number === undefined)
    throw new NotYet('the commit has no pull request whose approvals could be counted; name one with pr=')
  const reviews = await repository.list(ROUTES.reviews, { pull_number: number }, `pull request #${number}`)
  const wanted = from?.map((login) => login.replace(/^@/, '').toLowerCase())
  const counted = [...latestDecisions(reviews)].filter(
    ([login]) => wanted?.includes(login.toLowerCase()) ?? true,
  )
  const who = (decision: string): string[] =>
    counted.filter(([, { state }]) => state === decision).map(([login]) => login)
  const [approvers, objectors] = [who('APPROVED'), who('CHANGES_REQUESTED')]
  const parts = [
    `${plural(approvers.length, 'approval')} of #${number}`,
    approvers.length > 0 && `by ${listSome(approvers)}`,
    objectors.length > 0 && `with changes requested by ${listSome(objectors)}`,
  ]
  return {
    count: approvers.length,
    note: parts.filter(Boolean).join(', '),
    links: [repository.link(`#${number}`, 'pull', number)],
  }
}

import { GateError } from '../../support/errors.js'
import { equalsIgnoreCase } from '../../support/java-text.js'
import { suggest } from '../../support/nearest.js'
import { quote } from '../../support/wording.js'
import { type Issue, ROUTES } from '../api/routes.js'
import { type Repository, unlessMissing } from '../repository/repository.js'

async function milestoneFilter(repository: Repository, wanted: string): Promise<string> {
  if (wanted === '*' || wanted === 'none') return wanted
  const milestones = await repository.list(ROUTES.milestones, { state: 'all' }, 'milestones')
  const found =
    milestones.find(({ title }) => title === wanted) ??
    milestones.find(({ number }) => String(number) === wanted)
  if (found) return String(found.number)
  const similar = suggest(
    wanted,
    milestones.map(({ title }) => title),
  )
  throw new GateError(`${repository.name} has no milestone ${quote(wanted)}${similar}`, {
    attribute: 'milestone',
  })
}

const isAmong = (labels: { name: string }[], wanted: string): boolean =>
  labels.some(({ name }) => equalsIgnoreCase(name, wanted))

export async function hasLabel(repository: Repository, name: string): Promise<boolean> {
  // Gitea looks a label up only by its number, and the names `.` and `..` would change the request's path.
  if (repository.isGitea || /^\.\.?$/.test(name))
    return isAmong(await repository.list(ROUTES.labels, {}, 'labels'), name)
  return (await repository.get(ROUTES.label, { name }, 'such label').catch(unlessMissing)) !== undefined
}

/** The open issues that have all these labels, without pull requests. */
export async function listOpenIssues(
  repository: Repository,
  labels: string[],
  milestone: string | undefined,
): Promise<Issue[]> {
  if (milestone && repository.isGitea)
    throw new GateError("Gitea and Forgejo do not know GitHub's filter by milestone", {
      attribute: 'milestone',
    })
  const filter = {
    state: 'open',
    labels: labels.join(',') || undefined,
    milestone: milestone && (await milestoneFilter(repository, milestone)),
  }
  const listed = await repository.list(ROUTES.issues, filter, 'issues')
  // If an issue is opened during paging, another issue can appear on two pages.
  const distinct = [...new Map(listed.map((issue) => [issue.number, issue])).values()]
  // Gitea drops an unknown label from the filter.
  return distinct.filter(
    (issue) => !issue.pull_request && labels.every((name) => isAmong(issue.labels, name)),
  )
}

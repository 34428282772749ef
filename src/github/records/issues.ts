import type { Context } from '../../engine/declaring/context.js'
import { GateError } from '../../support/errors.js'
import { suggest } from '../../support/nearest.js'
import { listSome, plural, quote } from '../../support/wording.js'
import { ROUTES } from '../api/routes.js'
import { Repository, unlessMissing } from '../repository/repository.js'
import type { Tally } from './tally.js'

const MOST_LINKS = 20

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

const checkedLabels = (): Set<string> => new Set()

/** A misspelt label has no issues either. It is only a warning, since a label may be made when first needed. */
async function warnOfUnknown(labels: string[], repository: Repository): Promise<void> {
  const { run } = repository.context.project
  const checked = run.store.get(checkedLabels)
  for (const name of labels) {
    const key = `${repository.name} ${name}`
    if (checked.has(key) || /^\.\.?$/.test(name)) continue
    const found = await repository.get(ROUTES.label, { name }, 'such label').catch(unlessMissing)
    if (!found) run.warn(`${repository.name} has no label ${quote(name)}, so no issue can have it`)
    checked.add(key)
  }
}

export async function tallyIssues(
  { label, milestone, repo }: { label?: string; milestone?: string; repo?: string },
  context: Context,
): Promise<Tally> {
  const repository = await Repository.open(repo, context)
  const labels = (label?.split(/[,\n]/) ?? []).map((name) => name.trim()).filter(Boolean)
  const filter = {
    state: 'open',
    labels: labels.join(',') || undefined,
    milestone: milestone && (await milestoneFilter(repository, milestone)),
  }
  const listed = await repository.list(ROUTES.issues, filter, 'issues')
  // An issue that is opened while the pages are read pushes another onto two of them.
  const issues = [...new Map(listed.map((issue) => [issue.number, issue])).values()].filter(
    (issue) => !issue.pull_request,
  )
  if (listed.length === 0) await warnOfUnknown(labels, repository)
  const description = [
    plural(issues.length, 'open issue'),
    label && `labelled ${quote(label)}`,
    milestone && `with the milestone ${quote(milestone)}`,
    !repository.isCurrent && `in ${repository.name}`,
  ]
  const numbers = listSome(issues.map(({ number }) => `#${number}`))
  return {
    count: issues.length,
    note: description.filter(Boolean).join(' ') + (numbers && `: ${numbers}`),
    links: issues
      .slice(0, MOST_LINKS)
      .map(({ number, title, html_url }) => ({ title: `#${number} ${title}`, url: html_url })),
  }
}

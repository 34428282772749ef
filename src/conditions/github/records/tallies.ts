import type { Context } from '../../../engine/declaring/context.js'
import type { ReasonNote } from '../../../engine/model/explanation.js'
import { hasLabel, listOpenIssues } from '../../../github/records/issues.js'
import { type Decision, readDecisions } from '../../../github/records/pull-requests.js'
import { compare } from '../../../github/records/refs.js'
import { baseBranchOfPull, commitOf, defaultBranch, showCommit } from '../../../github/repository/event.js'
import { Repository } from '../../../github/repository/repository.js'
import { typoAmong } from '../../../support/nearest.js'
import { listSome, plural, quote } from '../../../support/wording.js'

/** A count, with the note and links that explain it. */
export interface Tally extends ReasonNote {
  count: number
}

const MAX_LINKS = 20

const knownLabels = (): Set<string> => new Set()

/**
 * A misspelt label has no issues either. That is only a doubt, since a label may be created when it is first needed.
 */
async function doubtUnknown(labels: string[], repository: Repository): Promise<void> {
  const { context } = repository
  const known = context.project.run.store.get(knownLabels)
  for (const name of labels) {
    const key = `${repository.name} ${name}`
    if (known.has(key) || (await hasLabel(repository, name))) known.add(key)
    else
      context.doubt(
        `${repository.name} has no label ${quote(name)}, so no issue can have it; if that is meant, create the label`,
        { evenIfFalse: true },
      )
  }
}

export async function tallyIssues(
  { label, milestone, repo }: { label?: string[]; milestone?: string; repo?: string },
  context: Context,
): Promise<Tally> {
  const repository = await Repository.open(repo, context)
  const labels = (label ?? [])
    .flatMap((each) => each.split(/[,\n]/))
    .map((name) => name.trim())
    .filter(Boolean)
  const issues = await listOpenIssues(repository, labels, milestone)
  if (issues.length === 0) await doubtUnknown(labels, repository)
  const description = [
    plural(issues.length, 'open issue'),
    label && `labelled ${quote(labels.join(', '))}`,
    milestone && `with the milestone ${quote(milestone)}`,
    !repository.isCurrent && `in ${repository.name}`,
  ]
  const numbers = listSome(issues.map(({ number }) => `#${number}`))
  return {
    count: issues.length,
    note: description.filter(Boolean).join(' ') + (numbers && `: ${numbers}`),
    links: issues
      .slice(0, MAX_LINKS)
      .map(({ number, title, html_url }) => ({ title: `#${number} ${title}`, url: html_url })),
  }
}

export async function tallyApprovals(
  { from, current, pr, repo }: { from?: string[]; current: boolean; pr?: number; repo?: string },
  context: Context,
): Promise<Tally> {
  const repository = await Repository.open(repo, context)
  const { number, decisions, link } = await readDecisions(repository, pr, current)
  const wanted = from?.map((login) => login.replace(/^@/, '').toLowerCase())
  const reviewers = decisions.map(({ user }) => user.toLowerCase())
  for (const login of wanted ?? []) {
    const typoOf = !reviewers.includes(login) && typoAmong(login, reviewers)
    if (typoOf && !wanted?.includes(typoOf))
      context.doubt(
        `${quote(login)} has not reviewed #${number}, but ${quote(typoOf)} has; write the login as it is`,
      )
  }
  const counted = decisions.filter(({ user }) => wanted?.includes(user.toLowerCase()) ?? true)
  const who = (test: (decision: Decision) => boolean): string[] =>
    counted.filter(test).map(({ user }) => user)
  const approvers = who(({ state, current }) => state === 'APPROVED' && current !== false)
  const stale = who(({ state, current }) => state === 'APPROVED' && current === false)
  const objectors = who(({ state }) => state === 'CHANGES_REQUESTED')
  const parts = [
    `${plural(approvers.length, 'approval')} of #${number}`,
    approvers.length > 0 && `by ${listSome(approvers)}`,
    stale.length > 0 && `without ${listSome(stale)}, who approved an earlier commit`,
    objectors.length > 0 && `with changes requested by ${listSome(objectors)}`,
  ]
  return {
    count: approvers.length,
    note: parts.filter(Boolean).join(', '),
    links: [link],
  }
}

export async function tallyBehind(
  input: { base?: string; ref?: string; repo?: string },
  context: Context,
): Promise<Tally> {
  const repository = await Repository.open(input.repo, context)
  const base = input.base ?? (await baseBranchOfPull(repository)) ?? (await defaultBranch(repository))
  const head = await commitOf(repository, input.ref)
  const { behind_by: count } = await compare(repository, base, head)
  return {
    count,
    note: `${plural(count, 'commit')} on ${showCommit(base)} that ${showCommit(head)} lacks`,
    links:
      count > 0 ? [repository.link(plural(count, 'missing commit'), 'compare', `${head}...${base}`)] : [],
  }
}

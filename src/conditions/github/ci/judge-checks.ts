import type { Context } from '../../../engine/declaring/context.js'
import type { Finding, Link } from '../../../engine/answers/explanation.js'
import { suggest } from '../../../support/nearest.js'
import { listSome, plural, quote } from '../../../support/wording.js'
import type { WorkflowRun } from '../../../github/api/routes.js'
import { commitOf, showCommit } from '../../../github/repository/event.js'
import { Repository } from '../../../github/repository/repository.js'
import { type Check, readCommitChecks } from '../../../github/ci/commit-checks.js'
import { findOwnCheckRun } from '../../../github/ci/own-job.js'
import { isOwnRun, phraseOf, stateOf, titleOf } from '../../../github/ci/runs.js'
import { answersTo, type Choice, fullNameOf, selectionOf } from './selection.js'

interface Wanted extends Choice {
  allow: string[]
  min: number
  ref?: string
  repo?: string
}

/** A check, or a workflow run that stands for checks which it does not show. */
interface Item {
  title: string
  isRun: boolean
  isDone: boolean
  state: string
  url: string | null
}

const HARMLESS = ['success', 'neutral', 'skipped']
const MOST_LINKS = 20

const itemOfCheck = (check: Check): Item => ({ ...check, title: fullNameOf(check), isRun: false })
const itemOfRun = (run: WorkflowRun): Item => ({
  ...stateOf(run),
  title: titleOf(run),
  url: run.html_url,
  isRun: true,
})

const describe = ({ title, isRun, state }: Item): string =>
  `${isRun ? 'the workflow ' : ''}${quote(title)} ${phraseOf(state)}`
const linksTo = (items: Item[]): Link[] =>
  items.flatMap(({ title, url }) => (url ? [{ title, url }] : [])).slice(0, MOST_LINKS)

/** Whether a run counts beside its checks, `all` of which are given, and of which some are `taken`. */
function countsItself(
  run: WorkflowRun,
  all: Check[],
  taken: Check[],
  { names = [], pattern, allow }: Wanted,
): boolean {
  const { isDone, state } = stateOf(run)
  if (isDone) {
    // It failed without a job to show for it: it could not start, or was cancelled first.
    const isUnexplained = all.every((check) => HARMLESS.includes(check.state))
    return (
      names.length === 0 && pattern === undefined && isUnexplained && ![...HARMLESS, ...allow].includes(state)
    )
  }
  if (taken.some((check) => !check.isDone)) return false
  // Named checks do not wait for other work, only for a run that is about to show what it does next.
  return (
    names.length === 0 || pattern !== undefined || (taken.length === 0 && all.every((check) => check.isDone))
  )
}

export async function judgeChecks(wanted: Wanted, context: Context): Promise<Finding> {
  const { takes, ignores } = await selectionOf(wanted)
  const repository = await Repository.open(wanted.repo, context)
  const sha = await commitOf(repository, wanted.ref)
  const { checks, runs } = await readCommitChecks(repository, sha)

  const isOwn = (run: WorkflowRun): boolean => isOwnRun(run, context.project.run)
  const awaited = checks.filter((check) => !check.isDone && takes(check) && (!check.run || isOwn(check.run)))
  const ownId = await findOwnCheckRun(
    repository,
    awaited.flatMap(({ id }) => id ?? []),
  )
  const own = checks.find(({ id }) => id !== undefined && id === ownId)
  // This very job in another run of its workflow, as for a push and its pull request, would wait for this one in turn.
  const gates = checks.filter(
    (check) =>
      check === own ||
      (own?.run &&
        !check.isDone &&
        check.name === own.name &&
        check.run?.workflow_id === own.run.workflow_id),
  )

  const taken = checks.filter((check) => !gates.includes(check) && takes(check))
  const countedRuns = runs.filter((run) => {
    const isOfRun = (check: Check): boolean => check.run === run
    if (isOwn(run) || ignores(run) || gates.some(isOfRun)) return false
    return countsItself(run, checks.filter(isOfRun), taken.filter(isOfRun), wanted)
  })
  const absent = (wanted.names ?? []).filter(
    (name) => ![...taken, ...gates].some((check) => answersTo(check, name)),
  )
  const missing = absent.map(
    (name) =>
      `there is no check ${quote(name)}${suggest(
        name,
        checks.map((check) => check.name),
      )}`,
  )
  return conclude(
    [...taken.map(itemOfCheck), ...countedRuns.map(itemOfRun)],
    missing,
    wanted,
    `on ${showCommit(sha)}`,
  )
}

function conclude(items: Item[], missing: string[], { allow, min }: Wanted, where: string): Finding {
  const total = items.filter(({ isRun }) => !isRun).length
  const failed = items.filter(({ isDone, state }) => isDone && !allow.includes(state))
  const pending = items.filter(({ isDone }) => !isDone)
  const open = [...failed, ...pending]
  const green = total - open.filter(({ isRun }) => !isRun).length
  const problems = [...open.map(describe), ...missing]
  if (problems.length > 0) {
    const reason = `${where}: ${listSome(problems)} (${green} of ${total} green)`
    return { holds: false, reason, final: failed.length > 0, links: linksTo(open) }
  }
  const links = linksTo(items)
  if (total < min)
    return {
      holds: false,
      reason: `${where}: found ${plural(total, 'check')}, wanted at least ${min}`,
      links,
    }
  const names = listSome(items.map(({ title }) => quote(title)))
  const seen = total > 1 ? `all ${total} are green: ${names}` : `${names} is green`
  return {
    holds: true,
    reason: `${where}: ${total > 0 ? seen : 'there are none, which min=0 allows'}`,
    links,
  }
}

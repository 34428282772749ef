import { GateError } from '../../support/errors.js'
import { ROUTES } from '../api/routes.js'
import { hasTag } from '../records/refs.js'
import {
  commitOf,
  defaultBranch,
  eventOf,
  fetchPull,
  findPull,
  isForPull,
  pullOfEvent,
  parseQueueBranch,
  showCommit,
  type Suite,
  suiteOf,
} from '../repository/event.js'
import type { Repository } from '../repository/repository.js'

/**
 * A range of changes, of one of these kinds:
 * - `pull`: those of a pull request.
 * - `branch`: from where `head` left `base`. If `base` has merged `head` since the event, `earlierBase` is used.
 * - `push`: between two commits, of which the later need not descend from the earlier.
 * - `everything`: all files of `head`.
 */
export type Range = { head: string; description: string } & (
  | { kind: 'pull'; base: string; target?: string; number: number; expectedFiles: number }
  | { kind: 'branch'; base: string; earlierBase?: string }
  | { kind: 'push'; base: string }
  | { kind: 'everything' }
)

const NO_COMMIT = /^0+$/
const GIVE_BASE = 'give base='

export const sinceBase = (base: string, head: string, description = `since ${showCommit(base)}`): Range => ({
  kind: 'branch',
  base,
  head,
  description,
})

/**
 * The changes that `head` would bring to the branch `target`, if that branch is known. `recorded` is the base commit
 * in the event.
 */
export const rangeToBranch = (
  target: string | undefined,
  recorded: string,
  head: string,
  description: string,
): Range =>
  target
    ? { kind: 'branch', base: target, earlierBase: recorded, head, description }
    : sinceBase(recorded, head, description)

/**
 * A whole queue may merge on the checks of its last entry, whose own base is only the previous entry. So the range
 * starts at the target branch.
 */
const rangeOfQueue = (target: string | undefined, previous: string, head: string): Range =>
  rangeToBranch(target?.replace(/^refs\/heads\//, ''), previous, head, 'in the merge group')

async function rangeOfPush(
  repository: Repository,
  ref: string,
  before: string,
  after: string,
): Promise<Range> {
  if (NO_COMMIT.test(after))
    throw new GateError(`the push deletes its branch or tag, so there is nothing to compare; ${GIVE_BASE}`)
  if (ref.startsWith('refs/tags/'))
    throw new GateError(
      `the push of a tag has no changes of its own; ${GIVE_BASE}, such as base=previousRelease()`,
    )
  if (!NO_COMMIT.test(before)) return { kind: 'push', base: before, head: after, description: 'in the push' }
  const trunk = await defaultBranch(repository)
  return ref === `refs/heads/${trunk}`
    ? { kind: 'everything', head: after, description: 'in the first push' }
    : sinceBase(trunk, after)
}

/** `tested` is the commit of a finished run. The pull request may have a newer head by now. */
async function rangeOfPull(repository: Repository, number: number, tested?: string): Promise<Range> {
  const pull = eventOf(repository).pull_request ?? (await fetchPull(repository, number))
  const [base, head] = [pull.base?.sha ?? '', pull.head?.sha ?? '']
  const target = pull.base?.ref
  const description = `in pull request #${number}`
  if (tested && tested !== head)
    return rangeToBranch(target, base, tested, `${description} at ${showCommit(tested)}`)
  return { kind: 'pull', number, base, target, head, expectedFiles: pull.changed_files ?? 0, description }
}

/** A workflow run lacks the commit from before its push, but its check suite has that commit. */
async function rangeOfPushedSuite(repository: Repository, suite: Suite): Promise<Range | undefined> {
  const { head_sha, head_branch: name, check_suite_id } = suite
  const { before } = check_suite_id
    ? await repository.get(ROUTES.checkSuite, { check_suite_id }, `check suite ${check_suite_id}`)
    : suite
  if (!before || !head_sha || !name) return undefined
  const isTag = NO_COMMIT.test(before) && (await hasTag(repository, name))
  return rangeOfPush(repository, `refs/${isTag ? 'tags' : 'heads'}/${name}`, before, head_sha)
}

/** The range that the finished run or suite would have had for its own event. */
async function rangeOfSuite(repository: Repository, suite: Suite): Promise<Range | undefined> {
  const queued = parseQueueBranch(suite.head_branch)
  if (queued && suite.head_sha) return rangeOfQueue(queued.target, queued.base, suite.head_sha)
  if (suite.event === 'push' || (!suite.event && suite.head_branch && !suite.pull_requests?.length))
    return rangeOfPushedSuite(repository, suite)
  const number = !suite.event || isForPull(suite.event) ? await findPull(repository, GIVE_BASE) : undefined
  return number === undefined ? undefined : rangeOfPull(repository, number, suite.head_sha)
}

/** The range of the event's changes. Outside a workflow, the range starts at the default branch. */
export async function rangeOfEvent(repository: Repository): Promise<Range> {
  const event = eventOf(repository)
  const { env } = repository.context.project.run
  const { merge_group: group, before, after, ref = env.GITHUB_REF ?? '' } = event
  const [suite, number] = [suiteOf(event), pullOfEvent(event)]
  const ofSuite = suite && (await rangeOfSuite(repository, suite))
  if (ofSuite) return ofSuite
  if (!suite && number !== undefined) return rangeOfPull(repository, number)
  if (group)
    return rangeOfQueue(
      group.base_ref ?? parseQueueBranch(group.head_ref)?.target,
      group.base_sha,
      group.head_sha,
    )
  if (before && after) return rangeOfPush(repository, ref, before, after)
  if (!repository.isCurrent) throw new GateError(`the event is not about ${repository.name}; ${GIVE_BASE}`)
  if (env.GITHUB_ACTIONS || suite)
    throw new GateError(
      `this event is no pull request, push or merge group, so it has no changes of its own; ${GIVE_BASE}`,
    )
  return sinceBase(await defaultBranch(repository), await commitOf(repository, undefined))
}

/** The range since `base`. On a push to the branch `base` itself, the range is that of the push. */
export async function rangeSince(
  repository: Repository,
  base: string,
  ref: string | undefined,
): Promise<Range> {
  const event = eventOf(repository)
  const suite = suiteOf(event)
  const isPush = suite ? suite.event === 'push' : event.before && event.after && !event.pull_request
  const pushed = suite
    ? `refs/heads/${suite.head_branch}`
    : (event.ref ?? repository.context.project.run.env.GITHUB_REF)
  const head = await commitOf(repository, ref)
  const isBasePushed =
    isPush &&
    head === (suite?.head_sha ?? event.after) &&
    pushed === `refs/heads/${base.replace(/^(refs\/heads|(refs\/remotes\/)?origin)\//, '')}`
  return isBasePushed ? rangeOfEvent(repository) : sinceBase(base, head)
}

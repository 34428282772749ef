import { GateError } from '../../support/errors.js'
import {
  commitOf,
  defaultBranch,
  type Event,
  eventOf,
  fetchPull,
  pullOfEvent,
  showCommit,
} from '../repository/event.js'
import type { Repository } from '../repository/repository.js'

/**
 * Which changes are meant.
 * - `pull`: those of a pull request.
 * - `branch`: from where `head` left `base`.
 * - `push`: between two commits, of which the later need not descend from the earlier.
 * - `everything`: all files of `head`.
 */
export type Range = { head: string; description: string } & (
  | { kind: 'pull'; base: string; number: number; expectedFiles: number }
  | { kind: 'branch' | 'push'; base: string }
  | { kind: 'everything' }
)

const NO_COMMIT = /^0+$/
const GIVE_BASE = 'give base='

export const sinceBase = (base: string, head: string): Range => ({
  kind: 'branch',
  base,
  head,
  description: `since ${showCommit(base)}`,
})

async function rangeOfPush(
  repository: Repository,
  event: Event,
  before: string,
  after: string,
): Promise<Range> {
  const ref = event.ref ?? repository.context.project.run.env.GITHUB_REF ?? ''
  if (NO_COMMIT.test(after))
    throw new GateError(`the push deletes its branch or tag, so there is nothing to compare; ${GIVE_BASE}`)
  if (ref.startsWith('refs/tags/'))
    throw new GateError(
      `the push of a tag has no changes of its own; ${GIVE_BASE}, such as base=latestRelease()`,
    )
  if (!NO_COMMIT.test(before)) return { kind: 'push', base: before, head: after, description: 'in the push' }
  const trunk = await defaultBranch(repository)
  return ref === `refs/heads/${trunk}`
    ? { kind: 'everything', head: after, description: 'in the first push' }
    : sinceBase(trunk, after)
}

/** The changes that the event is about. Outside a workflow, those since the default branch. */
export async function rangeOfEvent(repository: Repository): Promise<Range> {
  const event = eventOf(repository)
  const { pull_request, merge_group, before, after } = event
  const number = pullOfEvent(event)
  if (number !== undefined) {
    const {
      base,
      head,
      changed_files: expectedFiles = 0,
    } = pull_request ?? (await fetchPull(repository, number))
    return {
      kind: 'pull',
      number,
      base: base?.sha ?? '',
      head: head?.sha ?? '',
      expectedFiles,
      description: `in pull request #${number}`,
    }
  }
  if (merge_group)
    return {
      kind: 'branch',
      base: merge_group.base_sha,
      head: merge_group.head_sha,
      description: 'in the merge group',
    }
  if (before && after) return rangeOfPush(repository, event, before, after)
  if (!repository.isCurrent) throw new GateError(`the event is not about ${repository.name}; ${GIVE_BASE}`)
  if (repository.context.project.run.env.GITHUB_ACTIONS)
    throw new GateError(
      `this event is no pull request, push or merge group, so it has no changes of its own; ${GIVE_BASE}`,
    )
  return sinceBase(await defaultBranch(repository), await commitOf(repository, undefined))
}

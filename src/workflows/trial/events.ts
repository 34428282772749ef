// Builds event payloads from the clone. They have only the fields that the clone and the flags can fill.
import { TRIAL_PULL_NUMBER } from '../../git/trial.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import type { Clone } from './clone.js'
import type { Fields } from './data.js'

/** What the flags say about the event. */
export interface EventDetails {
  tag?: string
  base?: string
  title?: string
  body?: string
  labels: string[]
}

interface EventInput extends EventDetails {
  clone: Clone
  sha: string
  /** The branch or tag, in full. */
  ref: string
  repository: Fields
  sender: { login: string; type: string }
}

const NO_COMMIT = '0'.repeat(40)
/** The SHA to use in a repository that has no commit. */
export const PLACEHOLDER_SHA = 'f'.repeat(40)
/** GitHub's own limit for the commits in a push event. */
const MAX_COMMITS = 2048

/** Oldest first. Actions leaves the lists of files out of them. */
async function commitsOf({ git }: Clone, ...range: string[]): Promise<Fields[]> {
  const format = '--format=%H%x00%T%x00%cI%x00%an%x00%ae%x00%cn%x00%ce%x00%B%x00%x01'
  const listing = await git(
    'log',
    '--no-show-signature',
    '--encoding=UTF-8',
    '--reverse',
    format,
    ...range,
    '--',
  )
  return (listing?.split('\0\x01').slice(0, -1) ?? []).map((entry) => {
    const [id = '', tree_id, timestamp, name, email, committer, committerEmail, message = ''] =
      entry.split('\0')
    return {
      id: id.trim(),
      tree_id,
      distinct: true,
      message: message.trimEnd(),
      timestamp,
      author: { name, email },
      committer: { name: committer, email: committerEmail },
    }
  })
}

const isIn = async ({ git }: Clone, commit: string, history: string): Promise<boolean> =>
  (await git('merge-base', '--is-ancestor', commit, history)) !== undefined

/**
 * The `before` of the push: the remote's commit for the branch. With nothing to push, the last commit is pushed
 * again.
 */
async function startOfPush({ clone, sha }: EventInput): Promise<string | undefined> {
  const pushed = await clone.pushed(clone.branch)
  if (!pushed && clone.branch !== clone.defaultBranch) return undefined
  return pushed && !(await isIn(clone, sha, pushed)) ? pushed : clone.find(`${sha}~1`)
}

async function push(input: EventInput): Promise<Fields> {
  const { clone, sha, ref, tag, sender } = input
  const before = tag ? undefined : await startOfPush(input)
  const known =
    before ?? (clone.branch === clone.defaultBranch ? undefined : await clone.find(clone.defaultBranch))
  return {
    ref,
    before: before ?? NO_COMMIT,
    after: sha,
    created: !before,
    deleted: false,
    forced: before !== undefined && !(await isIn(clone, before, sha)),
    base_ref: tag ? `refs/heads/${clone.branch}` : null,
    commits: tag ? [] : await commitsOf(clone, `-${MAX_COMMITS}`, known ? `${known}..${sha}` : sha),
    head_commit: (await commitsOf(clone, '-1', sha))[0] ?? null,
    pusher: { name: sender.login },
  }
}

async function baseOf({
  clone,
  base = clone.defaultBranch,
  sha,
}: EventInput): Promise<{ ref: string; sha: string }> {
  const found = clone.head ? await clone.find(base) : sha
  if (!found) throw new GateError(`--base: the checkout has no branch ${quote(base)}; fetch it first`)
  return { ref: base.replace(/^(refs\/heads|(refs\/remotes\/)?origin)\//, ''), sha: found }
}

async function pullRequest(input: EventInput): Promise<Fields> {
  const { clone, sha, repository: repo, sender: user, labels } = input
  const base = await baseOf(input)
  const commits = await commitsOf(clone, `${base.sha}..${sha}`)
  const counts =
    (await clone.git('diff', '--shortstat', '--find-renames', `${base.sha}...${sha}`, '--')) ?? ''
  const count = (word: string): number => Number(new RegExp(`(\\d+) ${word}`).exec(counts)?.[1] ?? 0)
  const subject = await clone.git('log', '--no-show-signature', '-1', '--format=%s', sha, '--')
  const now = new Date().toISOString().replace(/\.\d+/, '')
  return {
    action: 'opened',
    number: TRIAL_PULL_NUMBER,
    pull_request: {
      number: TRIAL_PULL_NUMBER,
      state: 'open',
      locked: false,
      draft: false,
      merged: false,
      title: input.title ?? subject ?? clone.branch,
      body: input.body || null,
      user,
      author_association: 'OWNER',
      labels: labels.map((name) => ({ name })),
      assignees: [],
      requested_reviewers: [],
      requested_teams: [],
      milestone: null,
      created_at: now,
      updated_at: now,
      head: { label: `${user.login}:${clone.branch}`, ref: clone.branch, sha, user, repo },
      base: { label: `${user.login}:${base.ref}`, ...base, user, repo },
      commits: commits.length,
      changed_files: count('file'),
      additions: count('insertion'),
      deletions: count('deletion'),
    },
  }
}

async function mergeGroup(input: EventInput): Promise<Fields> {
  const base = await baseOf(input)
  return {
    action: 'checks_requested',
    merge_group: {
      head_sha: input.sha,
      head_ref: `refs/heads/gh-readonly-queue/${base.ref}/pr-${TRIAL_PULL_NUMBER}-${base.sha}`,
      base_sha: base.sha,
      base_ref: `refs/heads/${base.ref}`,
    },
  }
}

function release({ tag, title, body, clone, sender }: EventInput): Fields {
  return {
    action: 'published',
    release: {
      tag_name: tag,
      target_commitish: clone.branch,
      name: title ?? tag,
      body: body ?? '',
      draft: false,
      prerelease: false,
      author: sender,
      assets: [],
    },
  }
}

const MAKERS = new Map<string, (input: EventInput) => Fields | Promise<Fields>>([
  ['push', push],
  ['pull_request', pullRequest],
  ['pull_request_target', pullRequest],
  ['merge_group', mergeGroup],
  ['release', release],
  ['workflow_dispatch', ({ ref }) => ({ ref, inputs: null })],
  ['schedule', () => ({})],
])

/** Any other event has only its repository and its sender. */
export const SIMULATED_EVENTS = [...MAKERS.keys()]

export async function makeEvent(name: string, details: EventDetails, clone: Clone): Promise<Fields> {
  const [login = '', short] = clone.repository.split('/')
  const sender = { login, type: 'User' }
  const repository = {
    name: short,
    full_name: clone.repository,
    owner: sender,
    fork: false,
    default_branch: clone.defaultBranch,
  }
  const ref = details.tag ? `refs/tags/${details.tag}` : `refs/heads/${clone.branch}`
  const input = { ...details, clone, sha: clone.head ?? PLACEHOLDER_SHA, ref, repository, sender }
  return { ...(await MAKERS.get(name)?.(input)), repository, sender }
}

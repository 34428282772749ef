/** The routes below /repos/{owner}/{repo}, each with the permission that it needs and the fields that antgate reads. */
import type { Permission } from '../../engine/declaring/needs.js'
import { fields, FLAG, listOf, maybe, NUMBER, oneOrMany, type Shape, TEXT, type TypeOf } from './shape.js'

interface Traits {
  /** The path on Gitea and Forgejo, if it differs, or false if they have no equivalent route. */
  gitea?: string | false
  /** The field that holds a list, where the reply is not the list itself. */
  field?: string
  /** The most entries that GitHub lists, however many it counts. */
  most?: number
}

export interface Route<Data> extends Traits {
  path: string
  permission: Permission
  shape: Shape<Data>
}

const MAYBE_TEXT = maybe(TEXT)
const COMMIT = fields({ sha: TEXT })
const REF = fields({ ref: TEXT })
const LABEL = fields({ name: TEXT })
const PROGRESS = { status: MAYBE_TEXT, conclusion: MAYBE_TEXT }
const TIMED_CHECK = {
  ...PROGRESS,
  id: NUMBER,
  name: TEXT,
  started_at: MAYBE_TEXT,
  completed_at: MAYBE_TEXT,
  html_url: MAYBE_TEXT,
}

const REPOSITORY = fields({
  default_branch: TEXT,
  node_id: MAYBE_TEXT,
  permissions: maybe(fields({ pull: FLAG, push: FLAG })),
})
const CHECK_RUN = fields({
  ...TIMED_CHECK,
  check_suite: maybe(fields({ id: NUMBER })),
  app: maybe(fields({ slug: MAYBE_TEXT })),
})
const JOB = fields({ ...TIMED_CHECK, runner_name: MAYBE_TEXT, check_run_url: TEXT })
const STATUS = fields({ context: TEXT, state: TEXT, target_url: MAYBE_TEXT, updated_at: MAYBE_TEXT })
const RUN = fields({
  ...PROGRESS,
  id: NUMBER,
  name: MAYBE_TEXT,
  display_title: MAYBE_TEXT,
  path: TEXT,
  workflow_id: NUMBER,
  check_suite_id: maybe(NUMBER),
  event: TEXT,
  head_sha: TEXT,
  run_number: NUMBER,
  run_attempt: maybe(NUMBER),
  created_at: TEXT,
  run_started_at: MAYBE_TEXT,
  updated_at: TEXT,
  html_url: TEXT,
})
const LINES = { additions: maybe(NUMBER), deletions: maybe(NUMBER) }
const FILE = fields({
  ...LINES,
  sha: MAYBE_TEXT,
  filename: TEXT,
  status: TEXT,
  previous_filename: MAYBE_TEXT,
  patch: MAYBE_TEXT,
  blob_url: MAYBE_TEXT,
})
const PULL_STATE = fields({
  ...LINES,
  head: fields({ sha: TEXT, repo: maybe(fields({ full_name: TEXT })) }),
  changed_files: maybe(NUMBER),
})
const COMPARISON = fields({
  html_url: TEXT,
  status: TEXT,
  behind_by: NUMBER,
  merge_base_commit: COMMIT,
  files: maybe(listOf(FILE)),
})
const LOGGED_COMMIT = fields({
  sha: TEXT,
  parents: listOf(COMMIT),
  commit: fields({
    message: TEXT,
    author: maybe(fields({ name: MAYBE_TEXT, email: MAYBE_TEXT, date: MAYBE_TEXT })),
  }),
})
const PULL = fields({
  number: NUMBER,
  state: TEXT,
  head: COMMIT,
  base: fields({ sha: TEXT, ref: TEXT }),
  merge_commit_sha: MAYBE_TEXT,
  changed_files: maybe(NUMBER),
})
const REVIEW = fields({
  state: TEXT,
  dismissed: maybe(FLAG),
  commit_id: MAYBE_TEXT,
  submitted_at: MAYBE_TEXT,
  user: maybe(fields({ login: TEXT })),
})
const DEPLOYMENT = fields({ id: NUMBER, environment: TEXT, task: TEXT })
const DEPLOYMENT_STATUS = fields({
  id: NUMBER,
  state: TEXT,
  description: MAYBE_TEXT,
  environment_url: MAYBE_TEXT,
  log_url: MAYBE_TEXT,
  target_url: MAYBE_TEXT,
})
const RELEASE = fields({
  tag_name: TEXT,
  html_url: TEXT,
  draft: FLAG,
  prerelease: FLAG,
  published_at: MAYBE_TEXT,
  assets: listOf(fields({ name: TEXT, state: MAYBE_TEXT })),
})
const ISSUE = fields({
  number: NUMBER,
  title: TEXT,
  html_url: TEXT,
  labels: listOf(LABEL),
  pull_request: maybe(fields({})),
})
const TREE = fields({ truncated: FLAG, tree: listOf(fields({ path: TEXT, type: TEXT })) })
const CONTENT = fields({ encoding: MAYBE_TEXT, content: MAYBE_TEXT, html_url: MAYBE_TEXT })
const SUITE = fields({ before: MAYBE_TEXT })
const WORKFLOW = fields({ id: NUMBER, name: TEXT })
const MILESTONE = fields({ number: NUMBER, title: TEXT })

export type RepositoryData = TypeOf<typeof REPOSITORY>
export type CheckRun = TypeOf<typeof CHECK_RUN>
export type Job = TypeOf<typeof JOB>
export type CommitStatus = TypeOf<typeof STATUS>
export type WorkflowRun = TypeOf<typeof RUN>
export type ChangedFile = TypeOf<typeof FILE>
export type Comparison = TypeOf<typeof COMPARISON>
export type PullRequest = TypeOf<typeof PULL>
export type Review = TypeOf<typeof REVIEW>
export type Release = TypeOf<typeof RELEASE>
export type Issue = TypeOf<typeof ISSUE>

const one = <Data>(
  path: string,
  permission: Permission,
  shape: Shape<Data>,
  traits?: Traits,
): Route<Data> => ({
  path,
  permission,
  shape,
  ...traits,
})
const many = <Item>(
  path: string,
  permission: Permission,
  shape: Shape<Item>,
  traits?: Traits,
): Route<Item[]> => one(path, permission, listOf(shape), traits)

const CONTENTS = 'contents: read'
const ACTIONS = 'actions: read'
const CHECKS = 'checks: read'
const PULLS = 'pull-requests: read'
const ISSUES = 'issues: read'
const DEPLOYMENTS = 'deployments: read'

const GITHUB_ONLY = { gitea: false } as const
const RUNS = { ...GITHUB_ONLY, field: 'workflow_runs', most: 1000 }

export const ROUTES = {
  repository: one('', CONTENTS, REPOSITORY),
  commit: one('/commits/{ref}', CONTENTS, COMMIT, { gitea: '/git/commits/{ref}' }),
  comparison: one('/compare/{basehead}', CONTENTS, COMPARISON, GITHUB_ONLY),
  comparedCount: one('/compare/{basehead}', CONTENTS, fields({ total_commits: NUMBER }), GITHUB_ONLY),
  comparedCommits: many('/compare/{basehead}', CONTENTS, LOGGED_COMMIT, { ...GITHUB_ONLY, field: 'commits' }),
  commits: many('/commits', CONTENTS, LOGGED_COMMIT),
  tags: many('/tags', CONTENTS, fields({ name: TEXT })),
  content: one('/contents/{path}', CONTENTS, CONTENT),
  gitRef: one('/git/ref/{ref}', CONTENTS, REF, GITHUB_ONLY),
  // Gitea has this route in place of `gitRef`. It lists all the tags with the given prefix.
  giteaTags: one('/git/refs/tags/{tag}', CONTENTS, oneOrMany(REF)),
  tree: one('/git/trees/{tree_sha}', CONTENTS, TREE),
  releases: many('/releases', CONTENTS, RELEASE),
  releaseByTag: one('/releases/tags/{tag}', CONTENTS, RELEASE),
  latestRelease: one('/releases/latest', CONTENTS, RELEASE),
  checkRuns: many('/commits/{ref}/check-runs', CHECKS, CHECK_RUN, { ...GITHUB_ONLY, field: 'check_runs' }),
  checkSuite: one('/check-suites/{check_suite_id}', CHECKS, SUITE, GITHUB_ONLY),
  statuses: many('/commits/{ref}/status', 'statuses: read', STATUS, { ...GITHUB_ONLY, field: 'statuses' }),
  workflows: many('/actions/workflows', ACTIONS, WORKFLOW, { ...GITHUB_ONLY, field: 'workflows' }),
  runs: many('/actions/runs', ACTIONS, RUN, RUNS),
  runsOfWorkflow: many('/actions/workflows/{workflow_id}/runs', ACTIONS, RUN, RUNS),
  jobs: many('/actions/runs/{run_id}/jobs', ACTIONS, JOB, { ...GITHUB_ONLY, field: 'jobs' }),
  deployments: many('/deployments', DEPLOYMENTS, DEPLOYMENT, GITHUB_ONLY),
  deploymentStatuses: many(
    '/deployments/{deployment_id}/statuses',
    DEPLOYMENTS,
    DEPLOYMENT_STATUS,
    GITHUB_ONLY,
  ),
  pull: one('/pulls/{pull_number}', PULLS, PULL),
  pulls: many('/pulls', PULLS, PULL, GITHUB_ONLY),
  pullState: one('/pulls/{pull_number}', PULLS, PULL_STATE),
  pullFiles: many('/pulls/{pull_number}/files', PULLS, FILE),
  pullsOfCommit: many('/commits/{commit_sha}/pulls', PULLS, PULL, GITHUB_ONLY),
  reviews: many('/pulls/{pull_number}/reviews', PULLS, REVIEW),
  labelsOfPull: many('/issues/{issue_number}/labels', PULLS, LABEL),
  labelsOfIssue: many('/issues/{issue_number}/labels', ISSUES, LABEL),
  label: one('/labels/{name}', ISSUES, LABEL),
  labels: many('/labels', ISSUES, LABEL),
  issues: many('/issues', ISSUES, ISSUE),
  milestones: many('/milestones', ISSUES, MILESTONE, GITHUB_ONLY),
}

/** The routes under /repos/{owner}/{repo} that are used: what each needs, and the fields that are read of it. */

export interface Route<Data> {
  path: string
  /** As a workflow's `permissions` spell it. */
  permission: string
  /** Only carries the type. */
  data?: Data
}

export interface ListRoute<Item> extends Route<Item[]> {
  /** The field that holds the list, where the reply is not the list itself. */
  field?: string
}

export interface RepositoryData {
  default_branch: string
  permissions?: { pull: boolean; push: boolean }
}

export interface CheckRun {
  id: number
  name: string
  status: string
  conclusion: string | null
  completed_at: string | null
  html_url: string | null
  check_suite: { id: number } | null
}

export interface CommitStatus {
  context: string
  state: string
  target_url: string | null
}

export interface WorkflowRun {
  id: number
  name?: string | null
  path: string
  workflow_id: number
  check_suite_id?: number
  run_number: number
  run_attempt?: number
  status: string | null
  conclusion: string | null
  created_at: string
  run_started_at?: string
  html_url: string
}

export interface Job {
  name: string
  status: string
  runner_name: string | null
  check_run_url: string
}

export interface ChangedFile {
  filename: string
  status: string
  previous_filename?: string
}

export interface Comparison {
  html_url: string
  behind_by: number
  merge_base_commit: { sha: string }
  files?: ChangedFile[]
}

export interface PullRequest {
  number: number
  html_url: string
  state: string
  head: { sha: string }
  base: { sha: string; ref: string }
  merge_commit_sha?: string | null
  changed_files?: number
}

export interface Review {
  state: string
  html_url: string
  submitted_at?: string
  user: { login: string } | null
}

export interface Release {
  tag_name: string
  html_url: string
  draft: boolean
  prerelease: boolean
  assets: { name: string; state: string }[]
}

export interface Issue {
  number: number
  title: string
  html_url: string
  pull_request?: object
}

interface Tree {
  truncated: boolean
  tree: { path: string; type: string }[]
}

interface Content {
  encoding?: string
  content?: string
  html_url: string
}

const one = <Data>(path: string, permission: string): Route<Data> => ({ path, permission })
const many = <Item>(path: string, permission: string, field?: string): ListRoute<Item> => ({
  path,
  permission,
  field,
})

const CONTENTS = 'contents: read'
const ACTIONS = 'actions: read'
const PULLS = 'pull-requests: read'
const ISSUES = 'issues: read'

export const ROUTES = {
  repository: one<RepositoryData>('', CONTENTS),
  commit: one<{ sha: string }>('/commits/{ref}', CONTENTS),
  comparison: one<Comparison>('/compare/{basehead}', CONTENTS),
  content: one<Content>('/contents/{path}', CONTENTS),
  gitRef: one<{ ref?: string; object: { sha: string } }>('/git/ref/{ref}', CONTENTS),
  tree: one<Tree>('/git/trees/{tree_sha}', CONTENTS),
  releases: many<Release>('/releases', CONTENTS),
  releaseByTag: one<Release>('/releases/tags/{tag}', CONTENTS),
  latestRelease: one<Release>('/releases/latest', CONTENTS),
  checkRuns: many<CheckRun>('/commits/{ref}/check-runs', 'checks: read', 'check_runs'),
  statuses: many<CommitStatus>('/commits/{ref}/status', 'statuses: read', 'statuses'),
  runs: many<WorkflowRun>('/actions/runs', ACTIONS, 'workflow_runs'),
  runsOfWorkflow: many<WorkflowRun>('/actions/workflows/{workflow_id}/runs', ACTIONS, 'workflow_runs'),
  jobs: many<Job>('/actions/runs/{run_id}/jobs', ACTIONS, 'jobs'),
  pull: one<PullRequest>('/pulls/{pull_number}', PULLS),
  pullFiles: many<ChangedFile>('/pulls/{pull_number}/files', PULLS),
  pullsOfCommit: many<PullRequest>('/commits/{commit_sha}/pulls', PULLS),
  reviews: many<Review>('/pulls/{pull_number}/reviews', PULLS),
  labelsOfPull: many<{ name: string }>('/issues/{issue_number}/labels', PULLS),
  labelsOfIssue: many<{ name: string }>('/issues/{issue_number}/labels', ISSUES),
  label: one<object>('/labels/{name}', ISSUES),
  issues: many<Issue>('/issues', ISSUES),
  milestones: many<{ number: number; title: string }>('/milestones', ISSUES),
}

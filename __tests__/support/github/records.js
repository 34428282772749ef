// Short ways to write GitHub's records. The stand-in fills in the other fields.
export const REPOSITORY = 'octo/app'
export const TOKEN = 'ghs_standInToken0123456789'
export const [HEAD, BASE, OTHER] = ['a', 'b', 'c'].map((digit) => digit.repeat(40))

const WEB = `https://github.test/${REPOSITORY}`
const UNFINISHED = ['queued', 'in_progress', 'waiting', 'requested', 'pending']
const stateFields = (state) =>
  UNFINISHED.includes(state)
    ? { status: state, conclusion: null }
    : { status: 'completed', conclusion: state }

let lastId = 1000

export const minute = (count) => new Date(Date.UTC(2026, 0, 1, 0, 0, Math.round(count * 60))).toISOString()
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

/** A run of the workflow `name`. One with a higher `id` is newer. */
export const run = (id, name, state, fields) => ({
  id,
  name,
  path: `.github/workflows/${name.toLowerCase()}.yml`,
  workflow_id: parseInt(name, 36),
  check_suite_id: id,
  run_number: id,
  run_attempt: 1,
  event: 'push',
  head_branch: 'main',
  head_sha: HEAD,
  updated_at: minute(id + 0.9),
  created_at: minute(id),
  run_started_at: minute(id),
  html_url: `${WEB}/actions/runs/${id}`,
  ...stateFields(state),
  ...fields,
})

/** A check run, in the workflow run with the id `runId` or else from another app. */
export function check(name, state, runId = 999, fields = {}) {
  const { id = ++lastId } = fields
  return {
    id,
    name,
    head_sha: HEAD,
    check_suite: { id: runId },
    html_url: `${WEB}/runs/${id}`,
    ...stateFields(state),
    ...fields,
  }
}

/** The check run of a job that went on between these minutes. */
export const job = (name, state, runId, from = runId + 0.1, to = from + 0.5) =>
  check(name, state, runId, {
    html_url: `${WEB}/actions/runs/${runId}/job/${lastId + 1}`,
    started_at: minute(from),
    completed_at: UNFINISHED.includes(state) ? null : minute(to),
  })

export const jobOf = (
  { id, name, status, conclusion, started_at, completed_at, check_suite },
  runner_name = null,
) => ({
  id: id + 50_000,
  run_id: check_suite.id,
  name,
  status,
  conclusion,
  started_at,
  completed_at,
  runner_name,
  check_run_url: `https://api.github.test/repos/${REPOSITORY}/check-runs/${id}`,
})

export const status = (context, state) => ({ context, state, target_url: `https://ci.test/${context}` })
export const labels = (...names) => names.map((name) => ({ name }))
export const file = (filename, status = 'modified', previous_filename = undefined) => ({
  filename,
  status,
  previous_filename,
})
export const review = (login, state, at = 0, commit_id = HEAD) => ({
  user: { login },
  state,
  submitted_at: minute(at),
  commit_id,
})
/** Its statuses are oldest first, each a state or its fields. One that is made later is newer. */
export const deployment = (environment, statuses, fields) => ({
  id: ++lastId,
  sha: HEAD,
  task: 'deploy',
  environment,
  statuses: statuses.map((each) => (typeof each === 'string' ? { state: each } : each)),
  ...fields,
})
export const release = (tag_name, fields) => ({
  tag_name,
  html_url: `${WEB}/releases/tag/${tag_name}`,
  ...fields,
})
export const pull = (fields) => ({
  number: 7,
  head: { sha: HEAD },
  base: { sha: BASE, ref: 'main' },
  ...fields,
})

export const issue = (number, names, fields) => ({
  number,
  state: 'open',
  title: `Issue ${number}`,
  html_url: `${WEB}/issues/${number}`,
  labels: labels(...names),
  ...fields,
})

/** Options for a step on a pull request, where GITHUB_SHA is a trial merge. */
export const onPull = (fields, merge = OTHER) => ({
  event: { number: 7, pull_request: pull(fields) },
  env: { GITHUB_SHA: merge },
})

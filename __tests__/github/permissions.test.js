// Each function runs with only the permissions that its `needs` declare, so that they cannot drift from its routes.
import { describe, expect, it } from 'vitest'
import { VALUE } from '../../src/engine/declaring/kinds.js'
import { PULL_REQUEST_EVENTS } from '../../src/engine/declaring/needs.js'
import { DEFINITIONS } from '../../src/registry/all.js'
import { BASE, check, deployment, file, HEAD, pull, release, review, run } from '../support/github/records.js'
import { judge } from '../support/github/stand-in.js'
import { runCli } from '../support/run.js'
import { scratch } from '../support/scratch.js'

/** What a function can't be called without. */
const ARGUMENTS = {
  changelog: "'1.0.0'",
  coverage: "'lcov.info'",
  deployment: "'preview'",
  issues: "'bug'",
  label: "'bug'",
  lastGreen: "'ci.yml'",
  merged: "'main'",
  release: "'v2'",
  sarif: "'scan.sarif'",
  tag: "'v2'",
  workflow: "'ci.yml'",
}
/** For the attributes that a need depends on. */
const OPTIONS = { pr: '7', base: "'v1'", ref: `'${HEAD}'`, branch: "'main'", repo: "'octo/lib'" }

const COMPARISON = {
  status: 'ahead',
  merge_base_commit: { sha: BASE },
  total_commits: 0,
  files: [file('a.js')],
}
const REPO = {
  refs: { main: BASE, v1: BASE },
  tags: ['v1'],
  files: {
    'CHANGELOG.md': '## 1.0.0\n\nNew.\n',
    'lcov.info': 'SF:a.js\nDA:1,1\nend_of_record\n',
    'scan.sarif': '{"runs":[{"results":[]}]}',
  },
  comparisons: new Proxy({}, { get: () => COMPARISON }),
  pulls: [pull({ files: [file('a.js')], reviews: [review('ann', 'APPROVED')] })],
  issues: [{ number: 3, state: 'closed', labels: [] }],
  runs: [run(1, 'CI', 'success')],
  checkRuns: [check('test', 'success', 1)],
  suites: { 1: { before: BASE } },
  deployments: [deployment('preview', ['success'])],
  releases: [release('v1')],
}

const PUSHED = { head_sha: HEAD, head_branch: 'topic', before: BASE, pull_requests: [] }
const PULLED = { ...PUSHED, pull_requests: [{ number: 7, base: { ref: 'main' } }] }
/** Each event, in the forms that lead to different routes. */
const EVENTS = {
  ...Object.fromEntries(PULL_REQUEST_EVENTS.map((name) => [name, [{ pull_request: pull() }]])),
  push: [{ ref: 'refs/heads/topic', before: BASE, after: HEAD }],
  tag: [{ ref: 'refs/tags/v2', before: '0'.repeat(40), after: HEAD }],
  merge_group: [
    { merge_group: { base_sha: BASE, head_sha: HEAD, head_ref: `gh-readonly-queue/main/pr-7-${BASE}` } },
  ],
  issue_comment: [{ issue: { number: 7, pull_request: {} } }],
  issues: [{ issue: { number: 3 } }],
  workflow_run: [
    { workflow_run: { ...PUSHED, event: 'push', check_suite_id: 1 } },
    { workflow_run: { ...PULLED, event: 'pull_request' } },
  ],
  check_suite: [PUSHED, PULLED].map((check_suite) => ({ check_suite })),
  check_run: [PUSHED, PULLED].map((check_suite) => ({ check_run: { head_sha: HEAD, check_suite } })),
  status: [{ sha: HEAD }],
  deployment: [{ deployment: { sha: HEAD } }],
  deployment_status: [{ deployment: { sha: HEAD } }],
  release: [{}],
  schedule: [{}],
  workflow_dispatch: [{}],
}

const suits = ({ with: wanted, without = [] }, option) =>
  (wanted ?? option) === option && !without.includes(option)
const holds = (need, on, option) => (need.on?.includes(on) ?? true) && suits(need, option)

/** A path for each start that `api` names. */
const PATHS = `
  actions/runs actions/workflows check-suites/1 compare/a...b contents/CHANGELOG.md git/ref/tags/v1 releases
  deployments issues/7/labels labels milestones pulls?state=open pulls/7
`
  .trim()
  .split(/\s+/)

/** Where a need depends on the path, and not on the event. */
const casesByPath = ({ name, needs: { permissions } }) =>
  permissions.flatMap((need) =>
    need.startingWith.map((start) => {
      const source = `it = ${name}('${PATHS.find((path) => path.startsWith(start))}')`
      return { source, on: 'push', needs: [need] }
    }),
  )

/** Its call on each event, and with each attribute that matters; and the needs that then hold. */
function casesOf({ name, needs: { permissions, events, checkout } }) {
  const options = new Set(permissions.flatMap((need) => [need.with ?? [], need.without ?? []].flat()))
  // Without that attribute, such a function reads the disk.
  const plain = permissions.every((need) => need.with) ? [] : [undefined]
  return [...plain, ...options].flatMap((option) =>
    Object.entries(EVENTS).flatMap(([on, forms]) => {
      const hasNoAnswer = events && suits(events, option) && !events.on.includes(on)
      if (hasNoAnswer || (checkout && holds(checkout, on, option))) return []
      const given = [ARGUMENTS[name], option && `${option}=${OPTIONS[option]}`].filter(Boolean)
      const needs = permissions.filter((need) => holds(need, on, option))
      return forms.map((event) => ({ source: `it = ${name}(${given.join(', ')})`, option, on, event, needs }))
    }),
  )
}

/** Of a value and a condition of one name, the value. */
const declared = new Map(
  DEFINITIONS.filter(({ needs }) => needs?.permissions)
    .sort((a, b) => (a.kind === VALUE) - (b.kind === VALUE))
    .map((definition) => [definition.name, definition]),
)

describe.each([...declared.values()])('the permissions of $name', (definition) => {
  const cases = (definition.needs.permissions[0].startingWith ? casesByPath : casesOf)(definition)

  async function attempt({ source, option, on, event }, granted) {
    const permissions = granted.map((each) => each.replace(': read', ''))
    const repo = { ...REPO, permissions, name: option === 'repo' ? 'octo/lib' : undefined }
    // Without git, only GitHub can answer.
    const env = { PATH: '', GITHUB_EVENT_NAME: on === 'tag' ? 'push' : on }
    const { result, reason, requests } = await judge(repo, source, { event, env })
    return { isRefused: requests.some(({ status }) => status === 403), error: result === 'error' && reason }
  }

  it('are enough', async () => {
    const failures = []
    for (const each of cases) {
      const grants = [each.needs.map(({ permission }) => permission)]
      if (each.needs.some(({ or }) => or))
        grants.push(each.needs.map(({ permission, or }) => or ?? permission))
      for (const granted of grants) {
        const { isRefused, error } = await attempt(each, granted)
        const hasNoPull = each.on === 'issues' && /not a pull request/.test(error)
        if (isRefused || (error && !hasNoPull)) failures.push(`${each.on}: ${each.source}: ${error}`)
      }
    }
    expect(failures).toEqual([])
  })

  it('are all needed', async () => {
    async function isNeeded(need, on) {
      for (const each of cases.filter((each) => each.needs.includes(need) && each.on === (on ?? each.on))) {
        const others = each.needs.filter((other) => other !== need).map(({ permission }) => permission)
        if ((await attempt(each, others)).isRefused) return true
      }
      return false
    }
    for (const need of definition.needs.permissions)
      for (const on of need.on ?? [undefined])
        expect(await isNeeded(need, on), `${need.permission} on ${on ?? 'any event'}`).toBe(true)
  })
})

it('has antgate check name what a job lacks, and nothing that another permission covers', async () => {
  const condition = [
    "a: deployment('preview')",
    'b: count(api("actions/runs?branch=${github.ref_name}").workflow_runs) > 0',
    "c: api('pulls/7').draft or api('/rate_limit')",
    'd: pr().draft',
  ].join('\n')
  const steps = [{ uses: 'octo/antgate@v1', with: { condition } }]
  const workflow = {
    on: 'issue_comment',
    permissions: { contents: 'read' },
    jobs: { gate: { 'runs-on': 'ubuntu-latest', steps } },
  }
  const cwd = scratch({ 'gate.yml': JSON.stringify(workflow) })
  const { problems } = JSON.parse((await runCli(['check', '--json', 'gate.yml'], { cwd })).stdout)
  expect(problems.map(({ message }) => message.replace(/, which.*/, ''))).toEqual([
    'deployment() needs `deployments: read`',
    'api() needs `actions: read`',
    'pr() needs `pull-requests: read`',
  ])
})

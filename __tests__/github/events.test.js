import { describe, expect, it } from 'vitest'
import {
  BASE,
  check,
  file,
  HEAD,
  labels,
  onPull,
  OTHER,
  pull,
  review,
  run,
} from '../support/github/records.js'
import { ask, judge, verdict } from '../support/github/stand-in.js'

const NOTHING = '0'.repeat(40)
/** As for most of these events, GITHUB_SHA is the default branch's tip. */
const env = { GITHUB_SHA: OTHER }
const repo = {
  checkRuns: [check('test', 'failure'), check('test', 'success', 998, { head_sha: OTHER })],
  pulls: [
    pull({ reviews: [], labels: labels('hold'), files: [file('in-pull')] }),
    pull({ number: 3, head: { sha: BASE }, merge_commit_sha: OTHER, reviews: [review('ann', 'APPROVED')] }),
  ],
}

describe.concurrent("the event's commit and pull request", () => {
  const ofFork = { number: 3, base: { repo: { id: 2 } } }
  const suite = {
    head_sha: HEAD,
    head_branch: 'topic',
    pull_requests: [ofFork, { number: 7, base: { repo: { id: 1 } } }],
  }
  it.each([
    ['pull_request_review', { pull_request: pull(), review: {} }],
    ['pull_request_review_comment', { pull_request: pull(), comment: { commit_id: OTHER } }],
    ['issue_comment', { issue: { number: 7, pull_request: {} }, comment: {} }],
    [
      'merge_group',
      { merge_group: { head_sha: HEAD, head_ref: `refs/heads/gh-readonly-queue/main/pr-7-${BASE}` } },
    ],
    ['workflow_run', { workflow_run: suite, repository: { id: 1 } }],
    ['check_suite', { check_suite: suite, repository: { id: 1 } }],
    ['check_suite without a list', { check_suite: { head_sha: HEAD } }],
    ['check_run', { check_run: { head_sha: HEAD, check_suite: suite }, repository: { id: 1 } }],
    ['status', { sha: HEAD }],
    [
      'deployment_status',
      { deployment: { sha: HEAD }, workflow_run: { head_sha: OTHER, pull_requests: [{ number: 3 }] } },
    ],
    ['commit_comment', { comment: { commit_id: HEAD } }],
    ['workflow_job', { workflow_job: { head_sha: HEAD } }],
    ['page_build', { build: { commit: HEAD } }],
  ])('on %s', async (_, event) => {
    const { checks } = await judge(repo, "ci: checks()\nseen: approvals() > 0\nfree: not label('hold')", {
      event,
      env,
    })
    expect(checks.map(({ result, reason }) => [result, reason])).toEqual(
      ['on aaaaaaa', 'of #7', '#7'].map((text) => ['false', expect.stringContaining(text)]),
    )
  })

  const fork = {
    pulls: [pull({ isFromFork: true, head: { sha: HEAD, label: 'ann:fix' }, labels: labels('hold') })],
  }
  const ranForFork = {
    head_sha: HEAD,
    event: 'pull_request',
    head_branch: 'fix',
    head_repository: { owner: { login: 'ann' } },
  }
  it.each([
    ['approvals() > 0', repo, { issue: { number: 9 } }, 'error', 'about an issue'],
    ["not label('hold')", repo, { discussion: {} }, 'error', 'about a discussion'],
    ["not label('hold')", fork, { check_suite: { head_sha: HEAD, head_branch: null } }, 'error', 'pr='],
    ["not label('hold')", fork, { sha: HEAD, branches: [] }, 'error', 'pr='],
    ["not label('hold')", fork, { workflow_run: ranForFork }, 'false', '#7'],
  ])('%s, case %#', async (condition, repo, event, ...expected) => {
    expect(await judge(repo, condition, { event, env })).toMatchObject(verdict(...expected))
  })
})

describe.concurrent('changed, after a run or suite', () => {
  const changes = {
    ...repo,
    tags: ['v1'],
    suites: { 1: { before: BASE }, 2: { before: NOTHING } },
    comparisons: {
      [`${BASE}...${HEAD}`]: { files: [file('in-push')] },
      [`${BASE}...${OTHER}`]: { files: [file('in-older')] },
      [`main...${HEAD}`]: { files: [file('in-branch')] },
    },
  }
  const finished = (event, fields) => ({
    workflow_run: {
      event,
      head_sha: HEAD,
      head_branch: 'main',
      check_suite_id: 1,
      pull_requests: [{ number: 7 }],
      ...fields,
    },
  })
  it.each([
    ['changed()', finished('push'), 'true', "'in-push'"],
    ["changed(base='main')", finished('push'), 'true', "'in-push'"],
    ['changed()', finished('push', { head_branch: 'topic', check_suite_id: 2 }), 'true', "'in-branch'"],
    ['changed()', finished('pull_request'), 'true', "'in-pull'"],
    ['changed()', finished('pull_request', { head_sha: OTHER }), 'true', "'in-older'"],
    [
      'changed()',
      finished('merge_group', { head_branch: `gh-readonly-queue/main/pr-7-${BASE}` }),
      'true',
      'in the merge group',
    ],
    [
      'not changed()',
      finished('push', { head_branch: 'v1', check_suite_id: 2 }),
      'error',
      'the push of a tag',
    ],
    ['not changed()', finished('schedule'), 'error', 'give base='],
    [
      'changed()',
      { check_suite: { head_sha: HEAD, head_branch: 'main', before: BASE } },
      'true',
      "'in-push'",
    ],
    ['changed()', { check_run: { head_sha: HEAD, pull_requests: [{ number: 7 }] } }, 'true', "'in-pull'"],
  ])('%s, case %#', async (condition, event, ...expected) => {
    expect(await judge(changes, condition, { event, env })).toMatchObject(verdict(...expected))
  })
})

describe.concurrent('lastGreen', () => {
  const [TOPIC, NIGHT] = ['d', 'e'].map((digit) => digit.repeat(40))
  const runs = [
    run(6, 'Deploy', 'success', { head_sha: OTHER, event: 'pull_request' }),
    run(5, 'Deploy', 'failure', { head_sha: OTHER }),
    run(4, 'Deploy', 'success', { head_sha: TOPIC, head_branch: 'topic' }),
    run(3, 'Deploy', 'success', { head_sha: BASE }),
    run(2, 'Deploy', 'success', { head_sha: NIGHT, event: 'schedule' }),
    run(1, 'Never', 'failure'),
  ]
  const on = (GITHUB_REF) => ({ env: { GITHUB_REF } })
  it.each([
    [
      `lastGreen('deploy.yml') == '${BASE}'`,
      on('refs/heads/main'),
      'true',
      "last succeeded on 'main' for bbbbbbb",
    ],
    [`lastGreen('deploy.yml') == '${TOPIC}'`, on('refs/heads/topic'), 'true', "on 'topic'"],
    [`lastGreen('deploy.yml') == '${TOPIC}'`, onPull({ base: { ref: 'topic' } }), 'true', "on 'topic'"],
    [`lastGreen('deploy.yml') == '${BASE}'`, on('refs/heads/new'), 'true', "on 'main'"],
    [`lastGreen('deploy.yml') == '${BASE}'`, on('refs/tags/topic'), 'true', "on 'main'"],
    [`lastGreen('deploy.yml', event='schedule') == '${NIGHT}'`, {}, 'true', 'eeeeeee'],
    ["lastGreen('deploy.yml', branch='new') == ''", {}, 'true', "has not succeeded on 'new'"],
    ["not changed(base=lastGreen('never.yml'))", {}, 'error', 'found nothing'],
    ["lastGreen('deplyo.yml') == ''", {}, 'error', "has no workflow 'deplyo.yml'"],
  ])('%s, case %#', async (condition, options, ...expected) => {
    expect(await judge({ runs }, condition, options)).toMatchObject(verdict(...expected))
  })

  it('is a base for changed', async () => {
    const comparisons = { [`${BASE}...${HEAD}`]: { files: [file('src/a.js')] } }
    const step = await ask({ runs, comparisons }, "changed('src/**', base=lastGreen('deploy.yml'))")
    expect([step.result, step.reason]).toEqual(['true', expect.stringContaining('since bbbbbbb')])
  })
})

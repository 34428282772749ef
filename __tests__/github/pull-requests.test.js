import { describe, expect, it } from 'vitest'
import { check } from '../../src/index.ts'
import { BASE, HEAD, onPull, OTHER, pull, review } from '../support/github/records.js'
import { judge, verdict } from '../support/github/stand-in.js'

describe.concurrent('pr', () => {
  const repo = {
    pulls: [
      pull({ title: 'fix: new', body: null, draft: false }),
      pull({ number: 8, title: 'Other', head: { sha: BASE } }),
    ],
  }

  it.each([
    ["pr().title == 'fix: new' and not pr().draft", 'true', ''],
    ["pr().base.ref == 'main' and pr().number == 7", 'true', ''],
    ["not contains(pr().body, 'WIP') and count(pr().labels) == 0", 'true', ''],
    ["pr(8).title == 'Other'", 'true', '#8'],
    ['not pr(9).draft', 'error', 'has no pull request #9'],
    ['not pr(env.UNSET).draft', 'error', 'env.UNSET'],
    ['not pr().darft', 'error', 'did you mean draft?'],
  ])('finds that %s is %s, whatever the event said', async (source, result, reason) => {
    const report = await judge(repo, source, onPull({ title: 'Old', draft: true }))
    expect(report).toMatchObject({ result, reason: expect.stringContaining(reason) })
    if (result === 'true') expect(report.warnings).toEqual([])
  })

  it.each([
    ['a push', {}],
    ['a comment', { issue: { number: 7, pull_request: {} } }],
    ['a merge group', { merge_group: { head_sha: OTHER, head_ref: `gh-readonly-queue/main/pr-7-${BASE}` } }],
  ])('finds the pull request of %s', async (_, event) => {
    expect(await judge(repo, "pr().title == 'fix: new'", { event })).toMatchObject(verdict('true'))
  })

  it.each([
    ['pr() == null', 'true', ''],
    ["pr() == '' or not pr().draft", 'true', ''],
    ['not pr().draft', 'true', '', 'found nothing'],
    ["not contains(pr().title, 'WIP')", 'true', '', 'found nothing'],
  ])('is absent without one, so %s is %s', async (source, ...expected) => {
    expect(await judge({}, source)).toMatchObject(verdict(...expected))
  })

  it.each([
    ["pr().titel == 'a'", 'no pull request has pr().titel; did you mean title?'],
    ["p = pr()\nok: p.user.name_ == 'a'", 'no pull request has p.user.name_'],
    ["any(pr().labels, l => l.nmae == 'a')", 'no pull request has l.nmae; did you mean name?'],
    ["pr().base.ref == 'refs/heads/main'", "'main'"],
  ])('has the checker warn of %s', async (source, message) => {
    expect(await check(source)).toMatchObject([
      { severity: 'warning', message: expect.stringContaining(message) },
    ])
  })

  it('has the checker accept what a pull request has', async () => {
    const source =
      "pr().mergeable_state == 'clean' and 'a' in pr().labels.*.name and pr().additions + pr().deletions < 500"
    expect(await check(source)).toEqual([])
  })
})

describe.concurrent('reviews, and current approvals', () => {
  const reviews = [
    review('ann', 'APPROVED', 1, BASE),
    review('ann', 'COMMENTED', 2),
    review('bob', 'APPROVED', 1, BASE),
    review('bob', 'CHANGES_REQUESTED', 2),
    review('cy', 'CHANGES_REQUESTED', 1, BASE),
    review('cy', 'APPROVED', 2),
    review('di', 'DISMISSED', 3),
    review('ed', 'APPROVED', 4, null),
    review('flo', 'PENDING', 5),
  ]
  const repo = { pulls: [pull({ reviews })] }

  it("lists each reviewer's latest decision", async () => {
    const { values } = await judge(repo, 'all = reviews()', onPull())
    expect(JSON.parse(values.all)).toEqual([
      { user: 'ann', state: 'APPROVED', current: false },
      { user: 'bob', state: 'CHANGES_REQUESTED', current: true },
      { user: 'cy', state: 'APPROVED', current: true },
      { user: 'di', state: 'DISMISSED', current: true },
      { user: 'ed', state: 'APPROVED', current: false },
    ])
  })

  it.each([
    ['approvals() == 3', 'true', ''],
    ['approvals(current=true) == 1', 'true', 'by cy, without ann, ed, who approved an earlier commit'],
    ["approvals(current=true, from='ann') >= 1", 'false', ''],
    ['<approvals count="2" current="true"/>', 'false', ''],
    ["'CHANGES_REQUESTED' not in reviews().*.state", 'false', 'CHANGES_REQUESTED by bob'],
    ["any(reviews(), r => r.user == 'cy' and r.current)", 'true', ''],
    ["all(reviews(), r => r.login != 'bob')", 'error', 'no field login'],
  ])('finds that %s is %s', async (source, result, reason) => {
    expect(await judge(repo, source, onPull())).toMatchObject({
      result,
      reason: expect.stringContaining(reason),
    })
  })

  it('raises no doubt about a pull request without reviews, and is an error without one', async () => {
    const source = "'CHANGES_REQUESTED' not in reviews().*.state and all(reviews(), r => r.current)"
    expect(await judge({ pulls: [pull()] }, source, onPull())).toMatchObject(verdict('true'))
    expect(await judge({}, source)).toMatchObject(verdict('error', 'no pull request'))
  })

  it.each([
    [HEAD, 'false', ''],
    [OTHER, 'true', '', 'this run is about aaaaaaa'],
  ])('goes by the head as it is now after a later push, case %#', async (approved, ...expected) => {
    const moved = {
      pulls: [pull({ head: { sha: OTHER }, reviews: [review('ann', 'APPROVED', 0, approved)] })],
    }
    expect(await judge(moved, 'approvals(current=true) >= 1', onPull())).toMatchObject(verdict(...expected))
  })

  it.each([
    "all(reviews(), r => r.state != 'changes_requested')",
    "'changes_requested' not in reviews().*.state",
    "not contains(reviews().*.state, 'CHANGES_REQUEST')",
  ])('has the checker warn of the state in %s', async (source) => {
    expect(await check(source)).toMatchObject([{ severity: 'warning', fix: "'CHANGES_REQUESTED'" }])
  })
})

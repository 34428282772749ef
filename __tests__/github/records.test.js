import { describe, expect, it } from 'vitest'
import {
  BASE,
  HEAD,
  issue,
  labels,
  minute,
  onPull,
  OTHER,
  pull,
  release,
  review,
  times,
} from '../support/github/records.js'
import { ask, askWhile, judge, verdict } from '../support/github/stand-in.js'

const table = (repo, options, rows) =>
  it.each(rows)('%s is %s', async (condition, ...expected) => {
    expect(await judge(repo, condition, options)).toMatchObject(verdict(...expected))
  })

describe.concurrent('tag', () => {
  table({ tags: ['v1.2', 'pkg/v2#1+é%41'] }, {}, [
    ["tag('v1.2')", 'true', "'v1.2' exists in octo/app"],
    ['<tag name="refs/tags/v1.2"/>', 'true', 'exists'],
    ["tag('v1')", 'false', "'v1' does not exist in octo/app"],
    ["tag('pkg/v2#1+é%41')", 'true', 'exists'],
    ["not tag('../../issues')", 'error', 'is not a possible name'],
    ['not tag(env.UNSET)', 'error', 'env.UNSET is not set'],
    ["not tag('')", 'error', 'it is empty'],
    ["not tag('V1.2')", 'true', 'does not exist', 'only in letter case'],
    ["tag('V1.2')", 'false', 'does not exist', 'only in letter case'],
    ["not tag('v1', repo='octo/..')", 'error', 'owner/name'],
  ])
})

describe.concurrent('release', () => {
  const assets = [
    { name: 'app-1.tgz', state: 'uploaded' },
    { name: 'app.zip', state: 'open' },
  ]
  const releases = [
    release('v3-rc', { prerelease: true }),
    release('v1', { assets }),
    ...times(100, (n) => release(`v0.${n}`)),
    release('v2', { draft: true }),
    release('v2', { draft: true, assets }),
  ]
  table({ releases }, {}, [
    ["release('v1')", 'true', "'v1' is published"],
    ["release('v2')", 'true', "'v2' is a draft"],
    ["release('v2', draft=true, asset='app-1.tgz')", 'true', "is a draft, with 'app-1.tgz'"],
    ["release('v2', draft=false)", 'false', 'is a draft, wanted it published'],
    ['<release tag="v1" draft="true"/>', 'false', 'wanted a draft'],
    ["release('v3-rc', prerelease=false)", 'false', 'as a pre-release, wanted a full release'],
    ["release('v1', asset='*.tgz')", 'true', 'published'],
    ["release('v1', asset='*.tgz, app.zip')", 'false', "lacks the asset 'app.zip'; it has 'app-1.tgz'"],
    ["release('v1', asset=env.UNSET)", 'error', 'env.UNSET is not set'],
    ["release('v1', asset='')", 'error', 'it is empty'],
    ["not release('v0')", 'true', 'is not among'],
    ["not release('V1')", 'true', 'is not among', 'only in letter case'],
    ['<latestRelease tag="V1"/>', 'false', "wanted 'V1'", 'only in letter case'],
    ["release('v0')", 'false', 'is not among the releases of octo/app'],
    ["latestRelease() == 'v1'", 'true', "(the latest release is 'v1')"],
    ["semver('1.1') > semver(latestRelease())", 'true', "the latest release is 'v1'"],
    ['<latestRelease tag="v2"/>', 'false', "the latest release is 'v1'; wanted 'v2'"],
  ])
  table({ releases, hidesDrafts: true }, {}, [
    ["release('v2')", 'false', "'contents: write'"],
    ["not release('v2')", 'true', "'contents: write'"],
    ["not release('v2', draft=false)", 'true', 'is not among'],
  ])
  table({ releases, hidesDrafts: true, role: { pull: true } }, { strict: true }, [
    ["not release('v2')", 'error', 'may be a draft'],
  ])
  table({ role: { pull: true, push: true } }, {}, [["not release('v2')", 'true', 'is not among']])
  table({ releases, hidesDrafts: true, role: { pull: true } }, {}, [
    ["not release('v2', draft=true)", 'error', "'contents: write'"],
  ])
  table({}, {}, [
    ["latestRelease() == ''", 'true', 'has no full release yet'],
    ["latestRelease() != 'v1'", 'true', 'has no full release yet', 'latestRelease() found nothing'],
    ['not tag(latestRelease())', 'error', 'latestRelease() found nothing'],
  ])
})

describe.concurrent('previousRelease', () => {
  const at = (tag, time, fields) => release(tag, { published_at: minute(time), ...fields })
  const refs = { v3: HEAD, 'cli-v3': HEAD, v2: BASE, v1: OTHER }
  const own = [at('v3', 9), at('cli-v3', 8)]
  const unfit = [release('v4', { draft: true }), at('v3-rc', 7, { prerelease: true })]
  table({ refs, releases: [...unfit, ...own, at('v1', 1), at('v2', 2)] }, {}, [
    ["previousRelease() == 'v2'", 'true', "the previous release is 'v2'"],
    ["semver('v3') > semver(previousRelease())", 'true', 'v2'],
    ["previousRelease(ref='v2') == 'v3'", 'true', 'v3'],
  ])
  table({ refs, releases: [...times(100, () => unfit[1]), at('v1', 1)] }, {}, [
    ["previousRelease() == 'v1'", 'true', 'v1'],
  ])
  table({ refs, releases: own }, {}, [
    ["previousRelease() == ''", 'true', 'no full release of another commit'],
    ['not changed(base=previousRelease())', 'error', 'previousRelease() found nothing'],
  ])
})

describe.concurrent('label', () => {
  const repo = {
    pulls: [pull({ labels: labels(...times(100, String), 'Ship it') })],
    issues: [issue(3, ['bug'])],
  }
  table(repo, onPull({ labels: labels('removed') }), [
    ["label('ship it')", 'true', "'ship it' is on pull request #7"],
    ['<label name="removed"/>', 'false', 'is not on pull request #7'],
    ["not label('x', pr=99)", 'error', 'has no pull request #99'],
    ["label('x', repo='octo/lib')", 'error', 'pr='],
  ])
  table(
    { pulls: [pull({ labels: labels('do-not-merge/Hold', 'hold', 'a, b', 'why?', 'skip (all, now)') })] },
    onPull(),
    [
      ["not label('do-not-merge/*')", 'false', "'do-not-merge/Hold' is on"],
      ["not label('wip, hold')", 'false', "'hold' is on"],
      ["not label('wip', 'hold')", 'false', "'hold' is on"],
      ['<not><label name="wip, HOLD"/></not>', 'false', "'HOLD' is on"],
      [`label(json(string('["wip", "hold"]')))`, 'true', "'hold' is on"],
      [`label('["wip", "hold"]')`, 'true', "'hold' is on"],
      ["label('a, b')", 'true', "'a, b' is on"],
      ['<label name="a, b"/>', 'true', "'a, b' is on"],
      ["label('x, skip (all, now)')", 'true', 'is on'],
      ["label('a', 'hol?', 'do-not-merge')", 'false', "'a', 'hol?' or 'do-not-merge' is not on"],
      ["not label('hlod')", 'true', 'is not on', "but has 'hold'"],
      ["not label('wip', env.UNSET)", 'error', 'env.UNSET is not set'],
      ["not label(' , ')", 'error', 'it is empty'],
      ["not label('[]')", 'error', 'it is empty'],
      ["labels()[1] == 'hold'", 'true', "pull request #7 has 'do-not-merge/Hold'"],
      ['count(labels()) == 5', 'true', '#7'],
    ],
  )
  table({}, {}, [['count(labels()) == 0', 'true', 'the commit has no pull request']])
  table(repo, { event: { issue: { number: 3 } } }, [["label('bug')", 'true', 'issue #3']])
  const merge_group = { head_sha: OTHER, head_ref: `refs/heads/gh-readonly-queue/main/pr-7-${BASE}` }
  table(repo, { event: { merge_group } }, [["label('1')", 'true', 'pull request #7']])
  table({ pulls: [pull({ head: { sha: BASE }, merge_commit_sha: HEAD, labels: labels('merged') })] }, {}, [
    ["label('merged')", 'true', '#7'],
  ])
  table({ pulls: [pull(), pull({ number: 8 })] }, {}, [
    ["not label('two')", 'error', '#7, #8; name one with pr='],
  ])
  const workflow_run = { head_sha: HEAD, event: 'pull_request' }
  table({}, { event: { workflow_run } }, [["not label('fork')", 'error', 'name it with pr=']])
  table({}, {}, [["label('none')", 'false', 'the commit has no pull request']])

  it('sees a label that is added after the event, even as the first of a new page', async () => {
    const repo = { pulls: [pull({ labels: labels(...times(100, String)) })] }
    const { result } = await askWhile(
      repo,
      "label('go')",
      /is not on/,
      () => repo.pulls[0].labels.push({ name: 'go' }),
      onPull(),
    )
    expect(result).toBe('true')
  })
})

describe.concurrent('approvals', () => {
  const reviews = [
    review('late', 'CHANGES_REQUESTED', 9),
    review('late', 'APPROVED', 1),
    ...['APPROVED', 'APPROVED', 'COMMENTED'].map((state) => review('ann', state)),
    ...['APPROVED', 'CHANGES_REQUESTED'].map((state) => review('bob', state)),
    ...['APPROVED', 'DISMISSED'].map((state) => review('cy', state)),
    review('di', 'CHANGES_REQUESTED'),
    ...times(100, () => review('bot', 'COMMENTED')),
    review('di', 'APPROVED'),
    { user: null, state: 'APPROVED' },
  ]
  table({ pulls: [pull({ reviews })] }, onPull(), [
    ['approvals() == 2', 'true', '(2 approvals of #7, by ann, di, with changes requested by bob, late)'],
    ["approvals(from='@Ann, bob') == 1", 'true', '1 approval of #7, by ann'],
    [`approvals(from=json(string('["ann", "di"]'))) == 2`, 'true', 'by ann, di'],
    ["approvals(from='ltae') == 0", 'true', '0 approvals', "but 'late' has"],
    ['approvals(from=env.UNSET) == 0', 'error', 'env.UNSET is not set'],
    ['approvals(pr=github.event.nothing) == 0', 'error', 'is absent'],
    ['<approvals count="1"/>', 'true', 'wanted at least 1'],
    ['<approvals when="greater" count="2"/>', 'false', 'wanted more than 2'],
  ])
  table({}, {}, [['approvals() == 0', 'error', 'has no pull request']])
})

describe.concurrent('issues', () => {
  const repo = {
    labels: ['blocker', 'unused'],
    milestones: [
      { number: 4, title: '1.4', state: 'open' },
      { number: 5, title: '4', state: 'closed' },
    ],
    issues: [
      ...times(100, (n) => issue(n + 100, ['blocker'], { pull_request: {} })),
      issue(1, ['blocker', 'ui'], { milestone: { number: 4 }, title: '<b>Crash</b>' }),
      issue(2, ['blocker']),
      issue(3, ['blocker'], { state: 'closed' }),
      issue(4, []),
    ],
  }
  table(repo, {}, [
    ["issues(label='blocker') == 0", 'false', "2 differs from 0 (2 open issues labelled 'blocker': #1, #2)"],
    ['issues() == 3', 'true', '3 open issues'],
    ["issues('blocker, ui') == 1", 'true', '#1'],
    ["issues(milestone='1.4') == 1", 'true', '#1'],
    ["issues(milestone='4') == 0", 'true', '0 open issues'],
    ["issues(milestone='none') == 2", 'true', '#2, #4'],
    ["issues(milestone='1.5') == 0", 'error', "has no milestone '1.5'; did you mean 1.4?"],
    [
      '<issues label="blocker" count="0"/>',
      'false',
      "issues found 2 open issues labelled 'blocker': #1, #2; wanted",
    ],
    ["issues('unused', count=0)", 'true', 'found 0 open issues'],
    ['<expression>issues() &lt; 4</expression>', 'true', '3 open issues'],
    [`issues(label=json(string('["Blocker", "ui"]'))) == 1`, 'true', '#1'],
    ['issues(label=env.UNSET) == 0', 'error', 'env.UNSET is not set'],
    ["issues('blokcer') == 0", 'true', '0 open issues', "has no label 'blokcer'"],
    ['not issues()', 'error', 'needs count'],
  ])

  it('warns of a label that does not exist', async () => {
    const { result, warnings } = await ask(
      repo,
      "a: issues(label='blokcer') == 0\nb: issues(label='unused') == 0",
    )
    expect([result, warnings.map(({ message }) => message)]).toEqual([
      'true',
      [expect.stringContaining("has no label 'blokcer'")],
    ])
  })

  it('links from the summary to what is behind a comparison', async () => {
    const { summary } = await ask(
      { ...repo, releases: [release('v1')] },
      "blockers: issues(label='blocker') == 0\nnewer: semver('2') > semver(latestRelease())",
    )
    expect(summary).toContain('<a href="https://github.test/octo/app/issues/2">#2 Issue 2</a>')
    expect(summary).toContain('<a href="https://github.test/octo/app/releases/tag/v1">Release v1</a>')
    expect(summary).not.toContain('<b>Crash')
  })
})

describe.concurrent('behind', () => {
  const repo = {
    comparisons: {
      [`main...${HEAD}`]: { behind_by: 3, ahead_by: 9 },
      [`release/1...${HEAD}`]: { behind_by: 0 },
    },
  }
  table(repo, {}, [
    ["behind('main') == 0", 'false', "(3 commits on 'main' that aaaaaaa lacks)"],
    ['<behind when="le" count="3"/>', 'true', "3 commits on 'main'"],
    ["behind('nope') == 0", 'error', "'nope'"],
  ])
  table(repo, onPull({ base: { ref: 'release/1' } }), [['behind() == 0', 'true', "'release/1'"]])
})

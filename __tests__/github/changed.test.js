import path from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { gitRepository } from '../support/github/git.js'
import { BASE, file, HEAD, onPull, pull, times } from '../support/github/records.js'
import { ask, judge, verdict, withGitHub } from '../support/github/stand-in.js'
import { describeWith } from '../support/needs.js'

const NOTHING = '0'.repeat(40)
const push = (before, after = HEAD, ref = 'refs/heads/topic') => ({ event: { before, after, ref } })
const filler = (count) => times(count, (n) => file(`bulk/${n}`))
const said = (result, text) => ({ result, reason: expect.stringContaining(text) })

describe.concurrent('changed', () => {
  const files = [
    file('src/new.js', 'renamed', 'lib/old.js'),
    file('gone/a', 'removed'),
    file('copy', 'copied', 'source'),
  ]
  const repo = {
    pulls: [pull({ files })],
    comparisons: { [`${BASE}...${HEAD}`]: { files }, [`main...${HEAD}`]: { files } },
  }
  const list =
    "new: changed('src/**')\nold: changed('lib/**')\ngone: changed('gone/**')\nsource: changed('source')\ndocs: changed('docs/**')"

  it.each([
    ['a pull request', onPull()],
    ['a comment on a pull request', { event: { issue: { number: 7, pull_request: {} } } }],
    ['a push', push(BASE)],
    ["a branch's first push", push(NOTHING)],
    ['a merge group', { event: { merge_group: { base_sha: BASE, head_sha: HEAD } } }],
  ])('counts renames and deletions in %s', async (_, options) => {
    const { outputs } = await ask(repo, list, options)
    expect(outputs).toMatchObject({ new: 'true', old: 'true', gone: 'true', source: 'false', docs: 'false' })
  })

  it.each([
    [
      "changed('src/**')",
      onPull(),
      'true',
      "'src/**' matches 1 of 4 changed files in pull request #7: 'src/new.js'",
    ],
    ["changed('**/*.js', '!src/**', '!lib/**')", onPull(), 'false', 'matches none of 4 changed files'],
    ['<changed patterns="docs/**, {gone,x}/*"/>', onPull(), 'true', "'gone/a'"],
    ['changed(env.PATHS)', { ...onPull(), env: { PATHS: 'docs/**\r\nlib/**\r\n' } }, 'true', 'matches 1 of'],
    ['changed()', push(BASE), 'true', 'matches 4 of 4 changed files in the push'],
    ["changed('src/**', base='main')", {}, 'true', "since 'main'"],
    ['not changed(env.UNSET)', onPull(), 'error', 'env.UNSET is not set'],
    ["not changed('')", onPull(), 'error', 'it is empty'],
    ["not changed('!')", onPull(), 'error', 'is empty'],
    ["not changed('a')", {}, 'error', 'no pull request, push or merge group'],
    ["not changed('a')", push(NOTHING, HEAD, 'refs/tags/v1'), 'error', 'give base='],
    ["not changed('a')", push(BASE, NOTHING), 'error', 'deletes its branch'],
    ["not changed('a', base='nope')", {}, 'error', "GitHub cannot compare 'nope'"],
    ["not changed('a', base='a...b')", {}, 'error', 'not a possible name'],
  ])('%s, case %#', async (condition, options, result, reason) => {
    expect(await judge(repo, condition, options)).toMatchObject(verdict(result, reason))
  })

  it('reads every page, and does not wait for what cannot change', async () => {
    const { outputs } = await ask(
      { pulls: [pull({ files: [...filler(250), file('z')] })] },
      { condition: "changed('z') and changed('y')", wait: '1h' },
      onPull(),
    )
    expect(outputs).toMatchObject(said('false', "'y' matches none of 251"))
  })

  it('counts the files of commits that a forced push drops', async () => {
    const comparisons = {
      [`${BASE}...${HEAD}`]: { behind_by: 1, files: [] },
      [`${HEAD}...${BASE}`]: { files },
    }
    expect((await ask({ comparisons }, "changed('src/**')", push(BASE))).result).toBe('true')
  })

  it.each([
    ['the default branch', 'refs/heads/main'],
    ['a branch without a parent', 'refs/heads/pages'],
  ])('counts every file in the first push of %s', async (_, ref) => {
    const repo = { files: { 'src/a.js': '' }, comparisons: { [`main...${HEAD}`]: 'unrelated' } }
    expect((await ask(repo, "changed('src/**')", push(NOTHING, HEAD, ref))).result).toBe('true')
  })

  it.each([
    ['3000 files of a pull request', { pulls: [pull({ files: filler(3001) })] }, onPull()],
    [
      'fewer files than a pull request has',
      { pulls: [pull({ files: filler(9) })], mostPullFiles: 5 },
      onPull({ changed_files: 9 }),
    ],
    [
      '300 files of a comparison',
      { comparisons: { [`${BASE}...${HEAD}`]: { files: filler(301) } } },
      push(BASE),
    ],
    [
      'a part of a tree',
      { files: { 'bulk/1': '' }, isTreeCut: true },
      push(NOTHING, HEAD, 'refs/heads/main'),
    ],
  ])('never takes %s for all', async (_, repo, options) => {
    const step = await ask(repo, "seen: changed('bulk/**')\nunseen: not changed('z')", options)
    expect(step).toMatchObject(said('error', 'fetch-depth: 0'))
    expect(step.outputs.seen).toBe('true')
  })
})

describeWith(['git'], 'changed, where GitHub cuts the list short', () => {
  const list = "late: changed('z/é ü.txt')\nmoved: changed('old/**')\ntrunk: changed('trunk.txt')"
  const answers = { late: 'true', moved: 'true', trunk: 'false' }
  let origin, root, head, trunk, merge

  beforeAll(() => {
    origin = gitRepository()
    root = origin.commit({ 'old/a.txt': 'moved', 'sub/keep': '' })
    origin.git('switch', '--create', 'topic')
    origin.git('mv', 'old', 'new')
    origin.commit()
    head = origin.commit({ 'z/é ü.txt': '' })
    origin.git('switch', 'main')
    trunk = origin.commit({ 'trunk.txt': '' })
    origin.git('switch', '--create', 'merge')
    origin.git('merge', '--no-edit', 'topic')
    merge = origin.git('rev-parse', 'HEAD')
    origin.git('switch', 'main')
  })

  function onCutPull(cwd, sha = merge) {
    const fields = { head: { sha: head }, base: { sha: trunk }, changed_files: 9 }
    return ask({ pulls: [pull({ files: filler(9) })], mostPullFiles: 5 }, list, {
      ...onPull(fields, sha),
      cwd,
    })
  }
  function onCutPush(before, cwd) {
    const cut = { files: filler(300), merge_base_commit: { sha: root } }
    return ask({ comparisons: { [`${root}...${head}`]: cut, [`main...${head}`]: cut } }, list, {
      ...push(before, head),
      cwd,
    })
  }

  it.each([
    ['a full clone', () => onCutPull(origin.clone().cwd, trunk)],
    ['a trial merge two commits deep', () => onCutPull(origin.clone('--branch=merge', '--depth=2').cwd)],
    ['a subfolder, for a push', () => onCutPush(root, path.join(origin.clone().cwd, 'sub'))],
    [
      'a clone that just reaches the merge base',
      () => onCutPush(NOTHING, origin.clone('--branch=topic', '--depth=3').cwd),
    ],
  ])('asks git in %s', async (_, step) => {
    expect((await step()).outputs).toMatchObject(answers)
  })

  it.each([
    ['one commit', () => onCutPull(origin.clone('--branch=merge', '--depth=1').cwd), 'the checkout lacks'],
    [
      'the tips of both branches',
      () => onCutPull(origin.clone('--depth=1', '--no-single-branch').cwd, trunk),
      'too shallow',
    ],
    [
      'too little of a push',
      () => onCutPush(root, origin.clone('--branch=topic', '--depth=2').cwd),
      'the checkout lacks',
    ],
  ])('is an error in a shallow clone of %s', async (_, step, cause) => {
    expect(await step()).toMatchObject(said('error', cause))
  })

  it('asks git for a commit that GitHub no longer has', async () => {
    const { outputs } = await ask({}, list, { ...push(trunk, head), cwd: origin.cwd })
    expect(outputs).toMatchObject({ ...answers, trunk: 'true' })
  })

  it('needs only git on the command line', () =>
    withGitHub({}, async ({ startCli, requests }) => {
      const { cwd } = origin.clone('--branch=topic')
      const condition =
        "changed('old/**', base='main') and not changed('trunk.txt') and not changed('old/**', base='HEAD~1')"
      expect([(await startCli([condition], { cwd }).done).status, requests]).toEqual([0, []])
    }))

  it('never hands git a name as an option', async () => {
    const { cwd, git } = origin.clone('--branch=topic')
    git('update-ref', 'refs/tags/--all', root)
    const options = { cwd, env: { GITHUB_SHA: head } }
    expect((await ask({}, "changed('old/**', base='--all')", options)).result).toBe('true')
    expect(await ask({}, "not changed('a', base='--output=x')", options)).toMatchObject(
      said('error', 'the checkout lacks'),
    )
    expect(git('status', '--porcelain')).toBe('')
  })
})

// changed and changedLines on real histories. The oracle is `git diff`.
import { describe, expect, it } from 'vitest'
import { actionsCheckout, gitRepository } from '../support/github/git.js'
import { file, onPull, pull } from '../support/github/records.js'
import { Refusal } from '../support/github/routes.js'
import { ask, judge, verdict } from '../support/github/stand-in.js'

const push = (before, after) => ({
  event: { before, after, ref: 'refs/heads/main' },
  env: { GITHUB_SHA: after },
})
const lists = (...names) => `join(changedFiles(), ' ') == '${names.join(' ')}'`
const failing = (status) => ({
  intercept({ url }) {
    if (/compare|files/.test(url)) throw new Refusal(status, 'No')
  },
})

describe.concurrent('a pull request that has moved on since the event', () => {
  const origin = gitRepository()
  const base = origin.commit()
  const trunk = origin.commit({ 'trunk.txt': '' })
  origin.git('switch', '--create', 'topic')
  const head = origin.commit({ 'src/a.js': '' })
  origin.git('rm', 'src/a.js')
  const newest = origin.commit({ 'docs/a.md': '' })
  const sha = origin.git('commit-tree', '-p', trunk, '-p', head, '-m', 'Merge', `${head}^{tree}`)
  origin.git('update-ref', 'refs/pull/7/merge', sha)
  const repo = { origin, pulls: [pull({ head: { sha: newest }, files: origin.files(trunk, newest) })] }
  const event = (ref, at) => onPull({ head: { sha: head }, base: { sha: at, ref } }, sha)

  it.each([
    ['whose base in the event is out of date', event('main', base)],
    ['that has been merged', event('topic', trunk)],
    ['whose base branch is gone', event('gone', trunk)],
  ])("has the event's files, in one %s", async (_, options) => {
    expect(await judge(repo, lists('src/a.js'), options)).toMatchObject(verdict('true'))
  })

  it('asks git where the token cannot compare, or names the permission', async () => {
    const [limited, options] = [{ ...repo, permissions: ['pull-requests'] }, event('main', base)]
    const { cwd } = actionsCheckout(origin, 'refs/pull/7/merge', { sha, depth: 2 })
    expect(await ask(limited, lists('src/a.js'), { ...options, cwd })).toMatchObject({ result: 'true' })
    expect(await judge(limited, "not changed('src/**')", options)).toMatchObject(
      verdict('error', "'contents: read'"),
    )
  })
})

describe.concurrent('a merge queue', () => {
  const origin = gitRepository()
  origin.git('branch', 'waiting', origin.commit())
  const code = origin.commit({ 'src/a.js': '' })
  origin.git('branch', 'half')
  const docs = origin.commit({ 'docs/a.md': '' })
  const { cwd } = actionsCheckout(origin, 'refs/heads/main', { depth: 0 })

  it.each([
    ['waiting', ['docs/a.md', 'src/a.js']],
    ['half', ['docs/a.md']],
    ['main', ['docs/a.md']],
  ])('brings to the branch %s the files %j', async (target, files) => {
    const merge_group = { base_ref: `refs/heads/${target}`, base_sha: code, head_sha: docs }
    const workflow_run = { head_sha: docs, head_branch: `gh-readonly-queue/${target}/pr-7-${code}` }
    const source = `${lists(...files)} and count(commits()) == ${files.length}`
    for (const event of [{ merge_group }, { workflow_run }]) {
      expect(await judge({ origin }, source, { event })).toMatchObject(verdict('true'))
      expect(await judge(failing(422), source, { event, cwd })).toMatchObject(verdict('true'))
    }
  })
})

describe.concurrent('where GitHub fails', () => {
  const origin = gitRepository()
  const [first, second] = [origin.commit(), origin.commit({ 'src/a.js': '' })]
  origin.git('branch', 'stable', second)
  const { cwd } = actionsCheckout(origin, 'refs/heads/main', { depth: 0 })
  origin.git('branch', '--force', 'stable', first)
  const third = origin.commit({ 'b.txt': '' })
  actionsCheckout(origin, 'refs/heads/main', { sha: third, depth: 5, into: cwd })

  it.each([
    ['a push', push(first, third), lists('b.txt', 'src/a.js')],
    ['a pull request', onPull({ base: { sha: first }, head: { sha: third } }, third), "changed('src/**')"],
    ['a base that an earlier job has fetched', push(second, third), "changed('src/**', base='stable')"],
  ])('git answers for %s', async (_, options, source) => {
    expect(await judge({ origin, ...failing(500) }, source, { ...options, cwd })).toMatchObject(
      verdict('true'),
    )
  })

  it('a wait goes on where git cannot answer', async () => {
    let failures = 2
    const intercept = (request) => void (failures-- > 0 && failing(500).intercept(request))
    const options = { ...push(first, third), wait: '50s', interval: '10ms' }
    expect(await judge({ origin, intercept }, "changed('src/**')", options)).toMatchObject(verdict('true'))
  })
})

describe.concurrent('a submodule that moved', () => {
  const [library, origin] = [gitRepository(), gitRepository()]
  const allow = ['-c', 'protocol.file.allow=always']
  library.commit({ 'src/a.c': '1\n', 'docs/a.md': '' })
  origin.git(...allow, 'submodule', 'add', library.cwd, 'vendor/lib')
  const before = origin.commit()
  library.commit({ 'src/a.c': '2\n', 'src/b.c': '3\n' })
  origin.git('-C', 'vendor/lib', ...allow, 'pull')
  const after = origin.commit()
  const whole = { ...push(before, after), cwd: origin.cwd }

  it.each([
    ["changed('vendor/lib/src/**')", 'true', 'true'],
    ["changed('vendor/**/*.c', status='added')", 'true', 'true'],
    ["changed('@(app|vendor/lib/src)/*.c')", 'true', 'true'],
    ["changed('vendor/lib/docs')", 'false', 'true'],
    ["changed('vendor/**/*.c', '!vendor/lib')", 'false', 'false'],
    ["changed('**/*.md', 'docs/**', 'vendor/*.c', 'vendor/library/**')", 'false', 'false'],
    ["join(changedFiles()) == 'vendor/lib'", 'true', 'true'],
    ["join(changedFiles('vendor/lib/src'), ' ') == 'vendor/lib/src/a.c vendor/lib/src/b.c'", 'true', 'false'],
    ["changedLines('vendor/lib/src') == 3", 'true', 'error'],
  ])('%s is %s with its history, and %s without', async (source, exact, rough) => {
    for (const repo of [{ origin }, failing(422)])
      expect(await judge(repo, source, whole)).toMatchObject(verdict(exact))
    expect(await judge({ origin }, source, push(before, after))).toMatchObject(verdict(rough))
  })

  it('is known by the pattern where GitHub sends no patch', async () => {
    const repo = { pulls: [pull({ files: [file('vendor/lib'), file('packages/README.md')] })] }
    expect(await judge(repo, "changed('vendor/lib/src')", onPull())).toMatchObject(
      verdict('true', 'a submodule'),
    )
    expect(await judge(repo, "changed('packages/*/src')", onPull())).toMatchObject(verdict('false'))
  })
})

describe.concurrent('changedLines', () => {
  const origin = gitRepository()
  const text = (count, word) => `${word}\n`.repeat(count)
  const base = origin.commit({
    'src/a.js': text(5, 'a'),
    'gone.js': text(7, 'gone'),
    'old.js': text(50, 'moved'),
  })
  origin.git('rm', 'gone.js', 'old.js')
  const head = origin.commit({
    'src/a.js': text(3, 'b'),
    'src/new.js': text(52, 'moved'),
    'src/logo.png': '\0\n\n',
    'é 1.lock': text(900, 'lock'),
  })
  const files = origin.files(base, head)
  const fields = { base: { sha: base, ref: 'main' }, head: { sha: head } }
  const counted = (...options) =>
    (origin.git('diff', '--shortstat', base, head, ...options).match(/\d+(?= (ins|del))/g) ?? []).reduce(
      (sum, count) => sum + Number(count),
      0,
    )
  const withFiles = (files) => ({
    pulls: [pull({ ...fields, files, lines: { additions: counted(), deletions: 0 } })],
  })

  it.each([
    ['', []],
    ["'!*.lock'", ['--', ':!*.lock']],
    ["'**/*.js', '!src/a.js'", ['--', '*.js', ':!src/a.js']],
    ["status='deleted'", ['--diff-filter=D']],
    ["'**/*.png', 'docs'", ['--', '*.png']],
  ])('changedLines(%s) is what git counts', async (call, options) => {
    const source = `changedLines(${call}) == ${counted(...options)}`
    for (const [repo, scene] of [
      [withFiles(files), onPull(fields, head)],
      [{ origin }, push(base, head)],
      [failing(422), { ...push(base, head), cwd: origin.cwd }],
    ])
      expect(await judge(repo, source, scene)).toMatchObject(verdict('true'))
  })

  it('does not take a diff that is too large for an empty one', async () => {
    const repo = withFiles(files.map((each) => (each.additions > 100 ? { ...each, additions: 0 } : each)))
    const options = onPull(fields, head)
    expect(await judge(repo, 'changedLines() < 100', options)).toMatchObject(
      verdict('error', 'does not count'),
    )
    expect(await judge(repo, "changedLines('**/*.js') < 100", options)).toMatchObject(verdict('true'))
    expect(await ask(repo, 'changedLines() < 100', { ...options, cwd: origin.cwd })).toMatchObject({
      result: 'false',
      log: expect.stringContaining("'é 1.lock' (900)"),
    })
  })

  it.each([
    ['changedLines() < 100', { filename: 'big.lock' }, "counts no lines in 'big.lock'"],
    [
      'not (changedLines() > 100)',
      { filename: 'big.lock', status: 'added' },
      "counts no lines in 'big.lock'",
    ],
    ["changedLines('!big.lock') < 100", { filename: 'big.lock' }],
    ['changedLines() < 100', { filename: 'logo.PNG' }],
    ['changedLines() < 100', { filename: 'run.sh', status: 'changed' }],
    ['changedLines() < 100', file('new.js', 'renamed', 'old.js')],
    [
      'changedLines() < 100',
      { filename: '.gitkeep', status: 'added', sha: origin.git('hash-object', '--stdin') },
    ],
  ])(
    'on a push without a checkout, %s with no lines in %j has the doubt %s',
    async (source, fields, doubt) => {
      const listed = [{ ...file(), additions: 0, deletions: 0, ...fields }]
      const repo = { comparisons: { [`${base}...${head}`]: { status: 'ahead', files: listed } } }
      expect(await judge(repo, source, push(base, head))).toMatchObject(verdict('true', '', doubt))
    },
  )

  it("counts every line of a repository's first push, by git", async () => {
    const options = { ...push('0'.repeat(40), base), cwd: origin.cwd }
    expect(await judge({ files: { 'a.js': '' } }, 'changedLines() == 62', options)).toMatchObject(
      verdict('true'),
    )
  })
})

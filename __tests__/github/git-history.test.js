// merged, commits and latestTag in real clones. The oracle is git, in the repository that was cloned.
import { execFileSync } from 'node:child_process'
import { pathToFileURL } from 'node:url'
import fc from 'fast-check'
import { beforeAll, describe, expect, it } from 'vitest'
import { gitRepository } from '../support/github/git.js'
import { onPull, times } from '../support/github/records.js'
import { ask, askWhile, judge, verdict, withGitHub } from '../support/github/stand-in.js'

const NOTHING = '0'.repeat(40)
const NO_TOKEN = { token: '' }
const AUTHOR = { author: 'Zoë', email: 'a@example.test', date: '1970-01-01T00:00:01Z' }

/** Commit n has the parents `graph[n]`, and the branch `cN`. */
function history(graph, { messages = [], time = (n) => n } = {}) {
  const origin = gitRepository()
  const input = graph.map((parents, n) => {
    const message = messages[n] ?? `c${n}`
    return [
      `commit refs/heads/c${n}\nmark :${n + 1}`,
      `author Zoë <a@example.test> 1 +0000\ncommitter Test <b@example.test> ${1e9 + time(n)} +0000`,
      `data ${Buffer.byteLength(message)}\n${message}`,
      ...parents.map((parent, nth) => `${nth ? 'merge' : 'from'} :${parent + 1}`),
    ].join('\n')
  })
  execFileSync('git', ['fast-import', '--quiet'], { cwd: origin.cwd, input: `${input.join('\n\n')}\n` })
  return { ...origin, ids: origin.git('rev-parse', ...graph.map((_, n) => `c${n}`)).split('\n') }
}

/** As actions/checkout does it. Each of `fetches` is a depth, or 0, and refspecs. */
function checkOut(origin, commit, ...fetches) {
  const copy = gitRepository()
  copy.git('remote', 'add', 'origin', pathToFileURL(origin.cwd).href)
  for (const [depth, ...refspecs] of fetches)
    copy.git('fetch', '--no-tags', ...(depth ? [`--depth=${depth}`] : []), 'origin', ...refspecs)
  copy.git('checkout', '--detach', commit)
  return copy
}
const branch = (name) => `+refs/heads/${name}:refs/remotes/origin/${name}`
const ALL = [0, branch('*'), '+refs/tags/*:refs/tags/*']
const subjects = (call) => `join(${call}.*.subject, ' ')`

describe('a repository with a pull request', () => {
  // main is 0 1 2 5 7. topic leaves it with 3 4, and takes it in with 6. 8 is the trial merge, and 9 has no parent.
  let origin, ids, full, onTopic, pull
  beforeAll(() => {
    origin = history([[], [0], [1], [1], [3], [2], [4, 5], [5], [7, 6], []])
    ids = origin.ids
    for (const [name, n] of Object.entries({ main: 7, topic: 6 })) origin.git('branch', name, ids[n])
    for (const [name, n] of Object.entries({ 'v1.9.0': 1, 'v1.10.0': 2, 'v1.9.1': 5 }))
      origin.git('tag', '--annotate', '--message', name, name, ids[n])
    full = checkOut(origin, ids[6], ALL)
    onTopic = { GITHUB_SHA: ids[6] }
    // The event's base is out of date.
    pull = onPull({ head: { sha: ids[6] }, base: { sha: ids[1], ref: 'main' } }, ids[8])
  })
  const SOURCE = `not merged('main') and merged('topic') and merged('origin/main', ref='v1.9.1') and not merged('c9')
    and ${subjects("commits(base='main')")} == 'c6 c4 c3' and latestTag('v*') == 'v1.10.0'`

  it('needs no request in a full checkout, with only origin/main or a stale main beside it', async () => {
    const stale = origin.clone('--branch=topic')
    stale.git('branch', 'main', ids[0])
    for (const { cwd } of [full, stale])
      expect(await judge({}, SOURCE, { cwd, env: onTopic, ...NO_TOKEN })).toMatchObject({
        ...verdict('true'),
        requests: [],
      })
    const local = await judge({}, "merged('refs/heads/main', ref='v1.9.1')", { cwd: stale.cwd })
    expect(local).toMatchObject(verdict('false', "is not in 'refs/heads/main'"))
  })

  it.each([
    ['a shallow clone', () => origin.clone('--depth=1', '--no-single-branch', '--branch=topic')],
    ['a single branch', () => origin.clone('--single-branch', '--branch=topic')],
    ['no checkout', () => ({})],
  ])('asks GitHub for %s, or names fetch-depth', async (_, make) => {
    const options = { cwd: make().cwd, env: onTopic }
    expect(await judge({ origin }, SOURCE, options)).toMatchObject(verdict('true'))
    for (const source of ["not merged('main')", "count(commits(base='main')) > 0", "latestTag() != ''"])
      expect(await judge({ origin }, source, { ...options, ...NO_TOKEN })).toMatchObject(
        verdict('error', 'fetch-depth: 0'),
      )
    for (const source of [
      "not merged('mian')",
      "not merged('main', ref='mian')",
      "count(commits('mian')) == 0",
    ])
      expect(await judge({ origin }, source, options)).toMatchObject(
        verdict('error', "has no branch, tag or commit 'mian'"),
      )
  })

  it.each([
    ['cloned without tags', () => origin.clone('--no-tags')],
    ['fetched without tags', () => checkOut(origin, ids[6], [0, branch('*')])],
    ['of one tag', () => checkOut(origin, 'v1.9.1', [1, 'tag', 'v1.9.1'])],
    ['of one tag with its history', () => checkOut(origin, 'v1.9.1', [0, 'tag', 'v1.9.1'])],
  ])('does not take the tags of a checkout %s for all', async (_, make) => {
    const { cwd } = make()
    const [source, env] = [
      "semver(github.ref_name) > semver(latestTag('v*', except=github.ref_name))",
      { GITHUB_REF_NAME: 'v1.9.1' },
    ]
    expect(await judge({ origin }, source, { cwd, env })).toMatchObject(verdict('false', 'v1.10.0'))
    expect(await judge({ origin }, source, { cwd, env, ...NO_TOKEN })).toMatchObject(
      verdict('error', 'fetch-depth'),
    )
  })

  it("adds a tag that is not pushed yet to GitHub's", async () => {
    const { cwd, git } = origin.clone('--depth=1', '--branch=topic')
    git('tag', 'v3.0.0')
    const source = "latestTag() == 'v3.0.0' and latestTag(before='v3.0.0') == 'v1.10.0'"
    expect(await judge({ origin }, source, { cwd })).toMatchObject(verdict('true'))
  })

  it('knows that a clone has no tags', async () => {
    const bare = gitRepository()
    bare.commit()
    expect(await judge({}, "latestTag() == ''", { cwd: bare.clone().cwd, ...NO_TOKEN })).toMatchObject(
      verdict('true'),
    )
  })

  it.each([0, 1, 2, 4])('leaves the trial merge out at fetch-depth %i', async (depth) => {
    const { cwd } = checkOut(
      origin,
      ids[8],
      depth ? [depth, '+refs/heads/c8:refs/remotes/pull/7/merge'] : ALL,
    )
    const source = `${subjects('commits()')} == 'c6 c4 c3' and ${subjects('commits(merges=false)')} == 'c4 c3'
      and count(commits(base='main')) == 3 and count(commits(base='main', ref='HEAD')) == 3 and merged('topic')`
    expect(await judge({ origin }, source, { cwd, ...pull, ...(depth ? {} : NO_TOKEN) })).toMatchObject(
      verdict('true'),
    )
  })

  it('takes the commit that a merged pull request became', async () => {
    const squashed = onPull({ head: { sha: ids[6] }, merged: true, merge_commit_sha: ids[7] }, ids[7])
    expect(await judge({}, "merged('main')", { cwd: full.cwd, ...squashed })).toMatchObject(verdict('true'))
  })

  it("lists an event's commits alike from the checkout and from GitHub", async () => {
    const push = (before, after, name) => ({
      before: ids[before] ?? NOTHING,
      after: ids[after],
      ref: `refs/heads/${name}`,
    })
    for (const [event, call, expected] of [
      [push(2, 7, 'main'), 'commits()', 'c7 c5'],
      [push(2, 7, 'main'), "commits(base='main')", 'c7 c5'],
      [push(2, 4, 'forced'), 'commits()', 'c4 c3'],
      [push(-1, 4, 'new'), 'commits()', 'c4 c3'],
      [push(-1, 2, 'main'), 'commits()', 'c2 c1 c0'],
      [push(-1, 9, 'pages'), 'commits()', 'c9'],
      [{ merge_group: { base_sha: ids[5], head_sha: ids[7] } }, 'commits()', 'c7'],
    ]) {
      const options = {
        event: { ...event, repository: { default_branch: 'main' } },
        env: { GITHUB_SHA: event.after },
      }
      for (const more of [{ cwd: full.cwd, ...NO_TOKEN }, {}])
        expect(
          await judge({ origin }, `${subjects(call)} == '${expected}'`, { ...options, ...more }),
        ).toMatchObject({ result: 'true' })
    }
    const tag = { event: { before: NOTHING, after: ids[5], ref: 'refs/tags/v1.9.1' } }
    expect(await judge({}, 'count(commits()) == 0', tag)).toMatchObject(verdict('error', 'give base='))
  })

  it('lists the commits since the default branch outside a workflow', async () => {
    const env = { GITHUB_ACTIONS: '', GITHUB_SHA: '', GITHUB_EVENT_PATH: '', GITHUB_REPOSITORY: '' }
    const { cwd } = origin.clone('--branch=topic')
    expect(await judge({}, 'count(commits()) == 3', { cwd, env })).toMatchObject(verdict('true'))
    expect(await judge({}, 'count(commits()) == 3', { cwd: origin.cwd, env })).toMatchObject(
      verdict('error', 'give base='),
    )
  })

  it('doubts a checkout of another commit than that of the run', async () => {
    const options = { cwd: full.cwd, env: { GITHUB_SHA: ids[7] } }
    expect(await judge({}, "merged('main')", options)).toMatchObject(verdict('true', '', "ref='HEAD'"))
    expect(
      await judge({}, "not merged('main', ref='HEAD') and merged('main', ref=github.sha)", options),
    ).toMatchObject(verdict('true'))
  })

  it("goes by a checkout of another repository, but not by a fork's branches", async () => {
    const { cwd, git } = origin.clone('--branch=topic')
    git('update-ref', 'refs/remotes/origin/main', ids[6])
    git('remote', 'set-url', 'origin', 'https://github.test/fork/app')
    expect(await judge({ origin }, "merged('main')", { cwd })).toMatchObject(verdict('true'))
    const fromFork = onPull({ head: { sha: ids[6], repo: { full_name: 'fork/app' } } })
    expect(await judge({ origin }, "merged('main')", { cwd, ...fromFork })).toMatchObject(
      verdict('false', 'on GitHub'),
    )
  })

  it('takes a name of both kinds for the branch in merged, and for the tag in commits', async () => {
    const { cwd, git } = checkOut(origin, ids[6], ALL)
    git('tag', 'main')
    expect(
      await judge({}, "not merged('main') and count(commits('main')) == 0", { cwd, env: onTopic }),
    ).toMatchObject(verdict('true'))
  })

  it('works through the built action, and sees a merge during a wait', async () => {
    const { cwd } = checkOut(origin, ids[8], [1, branch('c8')])
    const { outputs } = await ask({ origin }, 'list = commits()\ntag = latestTag()\ntree: clean()', {
      cwd,
      ...pull,
    })
    expect(outputs).toMatchObject({ result: 'true', tag: 'v1.10.0' })
    expect(JSON.parse(outputs.list)[1]).toEqual({ sha: ids[4], subject: 'c4', message: 'c4', ...AUTHOR })

    const repo = { origin, refs: {} }
    const merge = () => (repo.refs.main = ids[8])
    const waited = await askWhile(repo, "merged('main')", /is not in/, merge, { cwd: full.cwd, env: onTopic })
    expect(waited.result).toBe('true')
  })
})

it("reads every page of GitHub's lists, and refuses one that is cut", async () => {
  const origin = history(times(131, (n) => (n ? [n - 1] : [])))
  const [options, tags] = [{ env: { GITHUB_SHA: origin.ids[130] } }, times(130, (n) => `v1.${n}.0`)]
  const source = "count(commits(base='c0')) == 130 and latestTag() == 'v1.129.0'"
  expect(await judge({ origin, tags }, source, options)).toMatchObject(verdict('true'))
  expect(await judge({ origin, mostComparedCommits: 120 }, source, options)).toMatchObject(
    verdict('error', 'only 120 of the 130'),
  )
})

it('reads messages as git does, whatever is configured', async () => {
  const messages = ['root', 'one\ntwo \n\nbody\n', '\n\n  late\r\n\r\ncommit 123\n', '', '%H ✓\n \nbody']
  const origin = history(
    messages.map((_, n) => (n ? [n - 1] : [])),
    { messages },
  )
  const expected = origin.ids
    .slice(1)
    .reverse()
    .map((sha) => {
      const [, subject, message] = origin.git('log', '-1', '--format=%x00%s%x00%B', sha).split('\0')
      return { sha, subject, message, ...AUTHOR }
    })
  const { cwd, git } = checkOut(origin, origin.ids[4], ALL)
  git('config', 'i18n.logOutputEncoding', 'ISO-8859-1')
  git('config', 'format.pretty', 'oneline')
  for (const place of [cwd, undefined]) {
    const { outputs } = await ask({ origin }, "list = commits('c0')", {
      cwd: place,
      env: { GITHUB_SHA: origin.ids[4] },
    })
    expect(JSON.parse(outputs.list)).toEqual(expected)
  }
})

describe('clones of any depth', () => {
  /** Gives how many answers the checkout gave. Each is git's own on the whole history, or names fetch-depth. */
  async function compareWithGit(github, origin, head, base, fetches) {
    const { cwd } = checkOut(origin, origin.ids[head], ...fetches)
    const missing = origin.git('rev-list', `c${base}..c${head}`).split('\n').filter(Boolean)
    const list = `commits(base='c${base}').*.sha`
    const source = `merged: merged('c${base}') == ${missing.length === 0}\nlist = ${list}\ncommits: count(list) == ${missing.length}${missing.map((sha) => ` and '${sha}' in list`).join('')}`
    const options = { cwd, env: { GITHUB_SHA: origin.ids[head] } }
    const { checks } = await github.evaluate(source, { ...options, ...NO_TOKEN })
    const open = checks.filter(({ result }) => result !== 'true')
    for (const check of open) {
      const cause = check.name === 'commits' ? 'needs the value list' : 'fetch-depth'
      expect(check).toMatchObject({ result: 'error', reason: expect.stringContaining(cause) })
    }
    if (open.length > 0) expect(await github.evaluate(source, options)).toMatchObject(verdict('true'))
    return open.length === 0
  }

  it('does not list a commit that lies behind a cut that both sides share', async () => {
    // 3 is cut, and hides that 5 holds 1.
    const origin = history([[], [0], [1], [2], [3], [4, 0], [4, 1]])
    const fetches = [[3, branch('c5'), branch('c6')]]
    await withGitHub({ origin }, async (github) =>
      expect(await compareWithGit(github, origin, 6, 5, fetches)).toBe(false),
    )
  })

  it('never answers otherwise than git does on the whole history', async () => {
    const back = fc.integer({ min: 1, max: 4 })
    const depth = fc.integer({ min: 1, max: 5 })
    const steps = fc.array(fc.uniqueArray(back, { minLength: 1, maxLength: 2 }), {
      minLength: 10,
      maxLength: 16,
    })
    const answered = []
    const property = fc.asyncProperty(
      steps,
      back,
      back,
      depth,
      depth,
      fc.boolean(),
      async (steps, h, b, headDepth, baseDepth, isSameTime) => {
        const graph = steps.map((each, n) => each.map((step) => n - step).filter((parent) => parent >= 0))
        const origin = history(graph, { time: (n) => (isSameTime ? 0 : n) })
        const [head, base] = [graph.length - h, graph.length - b]
        const fetches = [
          [headDepth, branch(`c${head}`)],
          [baseDepth, branch(`c${base}`)],
        ]
        answered.push(
          await withGitHub({ origin }, (github) => compareWithGit(github, origin, head, base, fetches)),
        )
      },
    )
    await fc.assert(property, { seed: 11, numRuns: 20, endOnFailure: true })
    expect(new Set(answered)).toEqual(new Set([true, false]))
  }, 300_000)
})

// Workspaces as actions/checkout leaves them. The oracle is git, in the repository that stands for GitHub's.
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { actionsCheckout, gitRepository } from '../support/github/git.js'
import { onPull, pull } from '../support/github/records.js'
import { ask, judge, verdict } from '../support/github/stand-in.js'
import { scratch } from '../support/scratch.js'

const NO_TOKEN = { token: '' }
const BUMPED = "semver(versionOf('VERSION')) > semver(versionOf('VERSION', ref=github.base_ref))"

/** main is at 1.0.0, with the tag v1.0.0. */
function released() {
  const origin = gitRepository()
  origin.commit({ VERSION: '1.0.0' })
  origin.git('tag', '--annotate', '--message', 'First', 'v1.0.0')
  return origin
}

/** A commit on a new branch, with main left checked out. */
function branchOff(origin, name, files) {
  origin.git('switch', '--create', name)
  const sha = origin.commit(files)
  origin.git('switch', 'main')
  return sha
}

/** The stand-in, whose contents are those of the commit that is asked for. */
function served(origin, fields) {
  const repo = { origin, ...fields }
  repo.intercept = ({ url }) => {
    const ref = /\/contents\/.*ref=(\w+)/.exec(url)?.[1]
    if (ref) repo.files = { VERSION: origin.git('show', `${ref}:VERSION`) }
  }
  return repo
}

function pullAt(sha, cwd, head) {
  const { event, env } = onPull({ head: { sha, ...head } }, sha)
  return { cwd, event, env: { ...env, GITHUB_BASE_REF: 'main' } }
}

describe('a workspace that an earlier job has used', () => {
  const origin = released()
  origin.git('tag', 'v9.0.0')
  const sha = branchOff(origin, 'topic', { VERSION: '1.1.0' })
  origin.git('branch', 'production', 'topic')
  const [reused, refreshed] = [0, 1].map(() => actionsCheckout(origin, 'refs/heads/main', { depth: 0 }))
  // Since then, another change has made the same bump, production was rolled back, and a tag was deleted.
  origin.commit({ VERSION: '1.1.0', other: '' })
  origin.git('branch', '--force', 'production', 'v1.0.0')
  origin.git('tag', '--delete', 'v9.0.0')
  actionsCheckout(origin, 'refs/heads/topic', { sha, into: reused.cwd, depth: 5 })
  actionsCheckout(origin, 'refs/heads/topic', { into: refreshed.cwd, depth: 0 })

  it.each([
    `not (${BUMPED})`,
    ...['origin/main', 'refs/heads/main', 'refs/remotes/origin/main', 'main~0'].map(
      (ref) => `read('VERSION', ref='${ref}') == '1.1.0'`,
    ),
    "not merged('production')",
    "merged('main', ref='production')",
    "count(commits(base='production')) == 1",
    "latestTag() == 'v1.0.0'",
  ])('%s is as GitHub has it, or an error', async (source) => {
    const [stale, fresh] = [reused, refreshed].map(({ cwd }) => pullAt(sha, cwd))
    expect(await judge(served(origin), source, stale)).toMatchObject(verdict('true'))
    expect(await judge({}, source, { ...stale, ...NO_TOKEN })).toMatchObject(
      verdict('error', 'fetch-depth: 0'),
    )
    expect(await judge({}, source, { ...fresh, ...NO_TOKEN })).toMatchObject({
      ...verdict('true'),
      requests: [],
    })
  })

  it('fails the bump through the built action, and knows no deleted tag', async () => {
    const options = pullAt(sha, reused.cwd)
    expect(await ask(served(origin), BUMPED, options)).toMatchObject({ result: 'false' })
    expect(await judge(served(origin), "read('VERSION', ref='v9.0.0') != ''", options)).toMatchObject(
      verdict('error', "no branch, tag or commit 'v9.0.0'"),
    )
  })

  it("needs no token for the run's own branch, a commit, or what a step has fetched or made", async () => {
    const { cwd, git } = actionsCheckout(origin, 'refs/heads/topic', { sha })
    const options = { cwd, env: { GITHUB_SHA: sha, GITHUB_REF: 'refs/heads/topic' }, ...NO_TOKEN }
    const holds = async (...refs) => {
      const source = refs.map((ref) => `read('VERSION', ref='${ref}') == '1.1.0'`).join(' and ')
      expect(await judge({}, source, options)).toMatchObject(verdict('true'))
    }
    await holds('topic', 'HEAD', sha, sha.slice(0, 9))
    git('fetch', '--depth=1', origin.cwd, '+main:refs/remotes/origin/main')
    git('branch', 'mine')
    git('tag', 'v2.0.0')
    await holds('topic', 'main', 'mine', 'v2.0.0')
    expect(await judge({ origin }, "latestTag() == 'v2.0.0'", { cwd })).toMatchObject(verdict('true'))
  })

  it('is taken as it is outside a workflow', async () => {
    const env = { GITHUB_ACTIONS: '', GITHUB_SHA: '', GITHUB_REPOSITORY: '' }
    const source = "read('VERSION', ref='main') == '1.0.0' and merged('production')"
    expect(await judge({}, source, { cwd: reused.cwd, env, ...NO_TOKEN })).toMatchObject(verdict('true'))
  })
})

describe("a fork's checkout", () => {
  const origin = released()
  const fork = origin.clone()
  const sha = branchOff(fork, 'topic', { VERSION: '1.1.0' })
  fork.git('tag', 'v9.0.0', sha)
  origin.commit({ VERSION: '1.1.0', other: '' })
  origin.git('fetch', '--no-tags', fork.cwd, 'topic:refs/pull/7/head')
  const from = (name) => actionsCheckout(fork, 'refs/heads/topic', { depth: 0, name }).cwd
  const head = { sha, repo: { full_name: 'ann/renamed' } }
  const source = `not (${BUMPED}) and latestTag() == 'v1.0.0' and not merged('main')`

  it.each([
    ['a pull request', { pull_request: pull({ head }) }],
    ['a finished run', { workflow_run: { head_sha: sha, head_repository: head.repo } }],
    ['a comment', { issue: { number: 7, pull_request: {} } }],
  ])("does not answer for the repository's names on %s", async (_, event) => {
    const repo = served(origin, { pulls: [pull({ head })] })
    const options = { ...pullAt(sha, from('ann/renamed')), event }
    expect(await judge(repo, source, options)).toMatchObject(verdict('true'))
  })

  it('is suspected where its address tells nothing, and answers for its own commits', async () => {
    const options = pullAt(sha, fork.clone('--branch=topic').cwd, head)
    expect(await judge(served(origin), source, options)).toMatchObject(verdict('true'))
    expect(await judge({}, BUMPED, { ...options, ...NO_TOKEN })).toMatchObject(verdict('error', 'fork'))
    expect(await judge({}, "read('VERSION', ref='HEAD~1') == '1.0.0'", options)).toMatchObject({
      ...verdict('true'),
      requests: [],
    })
  })
})

describe('a second repository under path:', () => {
  const [app, library] = [released(), released()]
  library.commit({ VERSION: '3.0.0' })
  branchOff(library, 'topic', { other: '' })

  it.each([
    ['inside the first', 1, () => actionsCheckout(app, 'refs/heads/main').cwd],
    ['alone', 0, scratch],
  ])('answers for its own files, %s', async (_, depth, makeWorkspace) => {
    const workspace = makeWorkspace()
    const into = path.join(workspace, 'lib')
    actionsCheckout(library, 'refs/heads/topic', { into, depth, name: 'octo/lib' })
    for (const [cwd, file] of [
      [into, 'VERSION'],
      [workspace, 'lib/VERSION'],
    ]) {
      const [source, options] = [`read('${file}', ref='main') == '3.0.0'`, { cwd }]
      expect(await judge(served(library, { name: 'octo/lib' }), source, options)).toMatchObject(
        verdict('true'),
      )
      expect(await judge(served(app), source, options)).toMatchObject(
        depth ? verdict('error', 'octo/lib') : verdict('true'),
      )
    }
  })
})

describe("a tag with a branch's name", () => {
  const origin = released()
  const sha = branchOff(origin, 'topic', { VERSION: '1.1.0' })
  origin.git('tag', 'main')
  origin.commit({ VERSION: '1.1.0', other: '' })
  origin.git('branch', 'production', 'refs/heads/main')
  for (const tag of ['production', 'staging']) origin.git('tag', tag, sha)

  it.each([0, 1])('is no branch at fetch-depth %i', async (depth) => {
    const options = pullAt(sha, actionsCheckout(origin, 'refs/tags/production', { depth }).cwd)
    const source = `not merged('production') and merged('refs/tags/production') and not (${BUMPED})`
    expect(await judge(served(origin), source, options)).toMatchObject(verdict('true'))
    for (const source of ["merged('staging')", "not merged('staging')"])
      expect(await judge({ origin }, source, options)).toMatchObject(
        verdict('error', "write 'refs/tags/staging'"),
      )
  })
})

it("gives a commit's email and date alike from git, from GitHub and from an assumption", async () => {
  const origin = released()
  origin.git(
    'commit',
    '--allow-empty',
    '-m',
    'x',
    '--author=Ann <ann@example.test>',
    '--date=2026-03-01T00:30+02:00',
  )
  const source = `c = commits(base='v1.0.0')[0]
who: c.email == 'ann@example.test'
when: c.date == '2026-02-28' and c.date > '2026-03-01T00:29+02:00' and c.date < now() and c.date.weekday == 'Sat'`
  const env = { GITHUB_SHA: origin.git('rev-parse', 'HEAD') }
  const assume = { commits: [{ email: 'ann@example.test', date: '2026-02-28T22:30Z' }] }
  for (const options of [{ cwd: origin.clone().cwd, ...NO_TOKEN }, {}, { assume, ...NO_TOKEN }])
    expect(await judge({ origin }, source, { env, ...options })).toMatchObject({ result: 'true' })
})

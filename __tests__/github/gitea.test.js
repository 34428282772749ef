// A stand-in that holds what Gitea's published description says differently from GitHub's.
import http from 'node:http'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { gitRepository } from '../support/github/git.js'
import { HEAD, onPull, pull } from '../support/github/records.js'
import { judge, verdict } from '../support/github/stand-in.js'
import { listen } from '../support/listen.js'
import { describeWith } from '../support/needs.js'

const release = (tag_name) => ({
  tag_name,
  html_url: '',
  draft: false,
  prerelease: false,
  assets: [{ name: 'app.tgz' }],
})
const review = (login, state, dismissed = false) => ({ user: { login }, state, dismissed, commit_id: HEAD })
const issue = (number, name) => ({ number, title: '', html_url: '', labels: [{ name }], pull_request: null })
const PAGE = 2
const REPLIES = {
  '': { default_branch: 'main', permissions: { pull: true, push: true } },
  '/git/refs/tags/v1': [{ ref: 'refs/tags/v1' }, { ref: 'refs/tags/v1.1' }],
  '/git/refs/tags/v': [{ ref: 'refs/tags/v1' }],
  '/git/refs/tags/v1.1': { ref: 'refs/tags/v1.1' },
  '/git/commits/v1': { sha: 'b'.repeat(40) },
  '/releases': [release('v1')],
  '/releases/latest': release('v1'),
  '/releases/tags/v1': release('v1'),
  '/labels': [{ name: 'bug' }],
  '/issues': [issue(1, 'bug'), issue(2, 'ui')],
  '/issues/7/labels': [{ name: 'hold' }],
  '/pulls/7': pull({ state: 'open' }),
  '/pulls/7/files': [
    { filename: 'a', status: 'changed' },
    { filename: 'b', status: 'deleted' },
  ],
  '/pulls/7/reviews': [
    review('ann', 'APPROVED'),
    review('bob', 'APPROVED'),
    review('bob', 'REQUEST_CHANGES'),
    review('cy', 'APPROVED', true),
  ],
}

let gitea
beforeAll(async () => {
  gitea = await listen(
    http.createServer((request, response) => {
      const { pathname, searchParams } = new URL(request.url, 'http://localhost')
      const route = pathname.replace(/.*\/repos\/octo\/app/, '')
      const body = route.startsWith('/compare/') ? { total_commits: 1, commits: [] } : REPLIES[route]
      if (!body) return void response.writeHead(404).end('404 page not found')
      const start = ((searchParams.get('page') ?? 1) - 1) * PAGE
      const isPaged = route.endsWith('/reviews')
      response.writeHead(200, {
        'content-type': 'application/json',
        ...(isPaged && { 'x-total-count': body.length }),
      })
      response.end(JSON.stringify(isPaged ? body.slice(start, start + PAGE) : body))
    }),
  )
})
afterAll(() => gitea.close())

const onGitea = (condition, { env, ...options }, path = '/api/v1') =>
  judge({}, condition, { ...options, env: { ...env, GITHUB_API_URL: gitea.url + path } })

describe.concurrent.each(['/api/v1', '/behind-a-proxy'])('Gitea at %s', (path) => {
  it.each([
    ["not tag('v1')", 'false', 'exists'],
    ["tag('v1.1')", 'true', 'exists'],
    ["tag('v') or tag('v2')", 'false', 'does not exist'],
    ["release('v1', asset='*.tgz') and not release('v2')", 'true', ''],
    ["latestRelease() == 'v1' and previousRelease() == 'v1'", 'true', ''],
    ["not label('hold')", 'false', 'is on'],
    ['approvals() == 1', 'true', 'by ann, with changes requested by bob'],
    ["reviews().*.state == ['APPROVED', 'CHANGES_REQUESTED', 'DISMISSED']", 'true', ''],
    ['approvals(current=true) == 1 and pr().number == 7', 'true', ''],
    ["not deployment('preview')", 'error', 'Gitea and Forgejo do not serve'],
    ["issues('bug') == 1", 'true', '#1'],
    ["issues('bgu') == 0", 'true', '', "no label 'bgu'"],
    ["issues(milestone='1') == 0", 'error', 'Gitea and Forgejo do not'],
    ["changed('a', status='modified') and changed('b', status='deleted')", 'true', ''],
    ['not checks()', 'error', 'Gitea and Forgejo do not serve'],
    ["not workflow('ci.yml')", 'error', 'Gitea and Forgejo do not serve'],
    ["lastGreen('ci.yml') == ''", 'error', 'Gitea and Forgejo do not serve'],
    ["behind('main') == 0", 'error', 'Git'],
  ])('%s is %s', async (condition, ...expected) => {
    expect(await onGitea(condition, onPull(), path)).toMatchObject(verdict(...expected))
  })

  it('does not know the pull request of a push', async () => {
    expect(await onGitea("not label('hold')", {}, path)).toMatchObject(verdict('error', 'name it with pr='))
  })
})

describeWith(['git'], 'a push on Gitea', () => {
  it('is read from the checkout', async () => {
    const { cwd, commit } = gitRepository()
    const event = { before: commit(), after: commit({ 'src/a.js': '' }), ref: 'refs/heads/main' }
    expect(await onGitea("changed('src/**')", { event, cwd })).toMatchObject(verdict('true', 'in the push'))
    expect(await onGitea("not changed('src/**')", { event })).toMatchObject(
      verdict('error', 'fetch-depth: 0'),
    )
  })
})

describe.concurrent('a reply that lacks a field', () => {
  it.each([
    ["not tag('v1')", {}, 'lacks the field ref'],
    ["not release('v1')", { ...release('v1'), assets: undefined }, 'lacks the field assets'],
    ["not label('a')", [{ name: 1 }], 'lacks the field [0].name'],
    ["not label('a')", {}, 'is not of the expected form'],
    ['approvals() == 0', [null], 'lacks the field [0]'],
    ["behind('main') == 0", { html_url: '', status: 'ahead' }, 'lacks the field behind_by'],
    ['not checks()', { workflow_runs: [{ id: 1, head_sha: HEAD }] }, 'lacks the field workflow_runs[0].path'],
    ["not changed('a')", [{ status: 'added' }], 'lacks the field [0].filename'],
  ])('is an error at once for %s', async (condition, body, reason) => {
    const intercept = (_, response) =>
      response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(body))
    const options = { ...onPull(pull()), wait: '1h' }
    expect(await judge({ intercept }, condition, options)).toMatchObject(verdict('error', reason))
  })
})

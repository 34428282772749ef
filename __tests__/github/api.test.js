import http from 'node:http'
import net from 'node:net'
import { describe, expect, it } from 'vitest'
import { Budget } from '../../src/github/api/budget.ts'
import { isServedHost, parseRemote } from '../../src/github/repository/addresses.ts'
import { operation } from '../support/github/description.js'
import { gitRepository } from '../support/github/git.js'
import { check, issue, onPull, pull, run, times, TOKEN } from '../support/github/records.js'
import { Refusal } from '../support/github/routes.js'
import { ask, judge, verdict, withGitHub } from '../support/github/stand-in.js'
import { freePort, listen } from '../support/listen.js'
import { describeWith } from '../support/needs.js'
import { scratch } from '../support/scratch.js'

const tags = ['v1']
const anError = (text) => ({ result: 'error', status: 1, reason: expect.stringContaining(text) })

/** Does each of `mishaps` to one request, and then lets the rest through. */
const suffering = (...mishaps) => ({
  tags,
  intercept(request, response) {
    const mishap = mishaps.shift()
    if (mishap instanceof Refusal) throw mishap
    mishap?.(response)
    return mishap !== undefined
  },
})

describe('the stand-in', () => {
  const tag = operation('/repos/{owner}/{repo}/commits/{ref}/check-runs')
  const url = (query) => new URL(`http://127.0.0.1/repos/a/b/commits/c/check-runs?${query}`)
  it.each([
    ['a route', () => operation('/repos/{owner}/{repo}/checks')],
    ['a parameter', () => tag.read(url('name=x'))],
    ["a parameter's value", () => tag.read(url('filter=newest'))],
    ['a field', () => tag.reply({ check_runs: [{ state: 'success' }] })],
    ["a field's value", () => tag.reply({ check_runs: [{ status: 'done' }] })],
  ])('refuses %s that GitHub does not describe', (_, stray) => {
    expect(stray).toThrow(/describes no|has no|allowed values/)
  })
})

describe.concurrent('a token that cannot look', () => {
  const repo = { tags, pulls: [pull({ files: [] })], runs: [run(1, 'CI', 'success')] }
  const all = ['contents', 'checks', 'statuses', 'actions', 'issues', 'pull-requests']
  it.each([
    ["not tag('v2')", 'contents'],
    ["not release('v2')", 'contents'],
    ["latestRelease() == ''", 'contents'],
    ["behind('main') == 0", 'contents'],
    ['not checks()', 'checks'],
    ['not checks()', 'statuses'],
    ['not checks()', 'actions'],
    ["not workflow('ci.yml')", 'actions'],
    ["not changed('a')", 'pull-requests'],
    ['count(changedFiles()) == 0', 'pull-requests'],
    ['count(labels()) == 0', 'pull-requests', 'issues'],
    ["previousRelease() == ''", 'contents'],
    ["lastGreen('ci.yml') == ''", 'actions'],
    ['approvals() == 0', 'pull-requests'],
    ["not label('a')", 'pull-requests', 'issues'],
    ['issues() == 0', 'issues'],
  ])('%s names %s at a 403, and ends a wait', async (condition, ...lacking) => {
    const permissions = all.filter((each) => !lacking.includes(each))
    expect(await judge({ ...repo, permissions }, condition, { wait: '1h', ...onPull() })).toMatchObject(
      verdict('error', `'${lacking[0]}: read'`),
    )
  })

  it.each([
    "not tag('v2')",
    "not release('v2')",
    "latestRelease() == ''",
    "not label('a')",
    "not changed('a', base='main')",
    'issues() == 0',
    'not checks()',
  ])('%s is an error in a hidden repository', async (condition) => {
    const step = await ask({ name: 'octo/other' }, { condition, 'fail-on-false': false }, onPull())
    expect(step).toMatchObject(
      anError('octo/app does not exist, or the token cannot see it; give it the permission'),
    )
  })

  it('is an error when it is bad, and is not shown', async () => {
    const step = await ask(repo, { condition: "not tag('v2')", token: 'ghs_expired0123456789' })
    expect(step).toMatchObject(
      anError("(401, 'Bad credentials'); use a valid one with the permission 'contents: read'"),
    )
    expect(step.everything.replace(/^::add-mask::.*$/gm, '')).not.toContain('ghs_expired')
  })

  it('cannot add a header', async () => {
    expect(await ask(repo, { condition: "tag('v1')", token: 'abc\r\nx-extra: 1' })).toMatchObject({
      ...anError('line end'),
      requests: [],
    })
  })

  it('may be absent only for a public repository', async () => {
    expect(await ask(repo, { condition: "not tag('v2')", token: '' })).toMatchObject(
      anError('there is no token'),
    )
    expect((await ask({ ...repo, isPublic: true }, { condition: "tag('v1')", token: '' })).result).toBe(
      'true',
    )
  })
})

describe.concurrent('passing trouble', () => {
  const breakOff = (response) =>
    response
      .writeHead(200, { 'content-type': 'application/json', 'content-length': 99 })
      .write('{', () => response.destroy())
  const loginPage = (response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end('<p>Sign in</p>')

  it.each([{}, { wait: '50s', interval: '20ms' }])('is retried with %o', async (timing) => {
    const { result, requests } = await ask(suffering(new Refusal(502, 'Bad Gateway'), breakOff, loginPage), {
      condition: "tag('v1')",
      ...timing,
    })
    expect([result, requests.length]).toEqual(['true', 4])
  })

  it.each([401, 403, 429, 500])('never lets not pass over a %i', async (status) => {
    const intercept = () =>
      Promise.reject(new Refusal(status, 'No', status === 403 ? {} : { 'retry-after': 3600 }))
    const calls = ["tag('v')", "release('v')", 'checks()', "workflow('a.yml')", "label('a')", "changed('a')"]
    const source = calls.map((call, index) => `c${index}: not ${call}`).join('\n')
    const { checks } = await judge({ intercept }, source, onPull())
    expect(checks.map(({ result }) => result)).toEqual(calls.map(() => 'error'))
  })

  it('is an error if it lasts', async () => {
    const step = await ask(suffering(...times(9, () => new Refusal(503, 'Down'))), "not tag('v2')")
    expect(step).toMatchObject(anError('GitHub answered 503; set wait to keep trying'))
  })

  it('includes a request that gets no answer', async () => {
    expect(
      (
        await ask(
          suffering(() => {}),
          "tag('v1')",
        )
      ).result,
    ).toBe('true')
  })

  it('includes a server that is not there', async () => {
    const env = { GITHUB_API_URL: `http://127.0.0.1:${await freePort()}` }
    expect(await ask({}, "not tag('v1')", { env })).toMatchObject(anError('ECONNREFUSED'))
  })

  it.each([
    [429, {}],
    [403, { wait: '50s', interval: '20ms' }],
  ])('obeys retry-after at a %i in every entry, with %o', async (status, timing) => {
    const repo = suffering(
      new Refusal(status, 'You have exceeded a secondary rate limit', { 'retry-after': 2 }),
    )
    const { result, requests } = await ask(repo, { condition: "a: tag('v1')\nb: tag('v1')", ...timing })
    expect(result).toBe('true')
    expect(requests[1].time - requests[0].time).toBeGreaterThan(1900)
  })

  it('waits for the rate limit to be reset', async () => {
    const quota = { remaining: 0 }
    const intercept = () => void (quota.resetAt ??= Math.ceil(Date.now() / 1000) + 2)
    const { result, requests } = await ask(
      { tags, quota, intercept },
      { condition: "tag('v1')", wait: '50s', interval: '20ms' },
    )
    expect([result, requests.map(({ status }) => status)]).toEqual(['true', [403, 200]])
  })

  it('does not sit out a long rate limit without a wait', async () => {
    const step = await ask(
      { quota: { remaining: 0, resetAt: Math.ceil(Date.now() / 1000) + 1800 } },
      "not tag('v1')",
    )
    expect(step).toMatchObject(anError('rate limit is reached'))
    expect(step.requests).toHaveLength(1)
  })
})

describe.concurrent('polling', () => {
  it('pays only for replies that have changed', async () => {
    let seen = 0
    const repo = {
      checkRuns: [check('a', 'queued')],
      intercept: () => void (++seen === 13 && (repo.checkRuns = [check('a', 'success')])),
    }
    const { result, requests } = await ask(repo, { condition: 'checks()', wait: '50s', interval: '20ms' })
    expect([result, requests.length]).toEqual(['true', 15])
    expect(requests.filter(({ status }) => status !== 304)).toHaveLength(4)
  })

  it('sends one request at a time for a whole checklist', async () => {
    const intercept = () => new Promise((resolve) => setTimeout(resolve, 20))
    const { requests } = await ask(
      { tags: times(6, (n) => `v${n}`), intercept },
      times(6, (n) => `t${n}: tag('v${n}')`).join('\n'),
    )
    expect(requests.map(({ beside }) => beside)).toEqual(times(6, () => 0))
  })

  it('slows down where replies keep changing', async () => {
    let number = 0
    const names = times(40, (n) => `l${n}`)
    const repo = { intercept: () => void (repo.issues = [issue(++number, names)]) }
    const source = names.map((name) => `${name}: issues('${name}') == 0`).join('\n')
    const { requests } = await judge(repo, source, { wait: '1h', signal: AbortSignal.timeout(5000) })
    // A first round, and one retry for the 30 that fit the burst. Unpaced, it is 120.
    expect(requests.length).toBeLessThanOrEqual(40 + 30)
  })

  it.each([1, 3, 10])(
    'stays near 500 requests an hour with %i entries whose replies all change',
    (entries) => {
      const budget = new Budget()
      const due = times(entries, () => 0)
      let spent = 0
      for (let time = 0; time < 3_600_000; time = Math.min(...due)) {
        times(3, () => budget.charge(time))
        spent += 3
        due[due.indexOf(time)] = time + budget.pace(time).shortestMs
      }
      expect(spent).toBeGreaterThan(400)
      expect(spent).toBeLessThan(550)
    },
  )
})

describe.concurrent('where the token goes', () => {
  const redirect = (location) => (response) => response.writeHead(301, { location }).end()

  it('not after a redirect to another origin', () =>
    withGitHub({}, async (stranger) => {
      expect(await ask(suffering(redirect(`${stranger.url}/repos/octo/app`)), "not tag('v1')")).toMatchObject(
        anError('the token goes only to'),
      )
      expect(stranger.requests).toEqual([])
    }))

  it('not after a link to another origin', () =>
    withGitHub({}, async (stranger) => {
      const repo = { linkOrigin: stranger.url, issues: times(101, (n) => issue(n + 1, [])) }
      expect((await ask(repo, 'issues() == 101')).result).toBe('true')
      expect(stranger.requests).toEqual([])
    }))

  it('not to http()', async () => {
    const seen = []
    const site = await listen(
      http.createServer((request, response) => response.end(String(seen.push(request.headers)))),
    )
    const { result } = await ask({ tags }, `tag('v1') and http('${site.url}')`)
    await site.close()
    expect(result).toBe('true')
    expect(JSON.stringify(seen)).not.toContain(TOKEN)
  })

  it('after a renamed repository', async () => {
    const { result } = await ask(
      suffering(redirect('/repos/octo/app/git/ref/tags/v1')),
      "tag('v1', repo='octo/old')",
    )
    expect(result).toBe('true')
  })

  it('under the path of GITHUB_API_URL', () =>
    withGitHub({ tags }, async ({ start, url, requests }) => {
      const { result } = await start("tag('v1')", { env: { GITHUB_API_URL: `${url}/api/v3/` } }).done
      expect([result, requests[0].url]).toEqual(['true', '/api/v3/repos/octo/app/git/ref/tags%2Fv1'])
    }))

  it('through the proxy, unless the API is on loopback', () =>
    withGitHub({ tags }, async (github) => {
      const tunnels = []
      const server = http.createServer().on('connect', ({ url, headers }, socket) => {
        tunnels.push([url, headers['proxy-authorization'], headers.authorization])
        socket.write('HTTP/1.1 200 OK\r\n\r\n')
        socket.pipe(net.connect(github.port, '127.0.0.1').on('error', () => {})).pipe(socket)
      })
      const proxy = await listen(server)
      const http_proxy = proxy.url.replace('//', '//me:p%40ss@')
      const steps = []
      for (const GITHUB_API_URL of ['http://api.github.test', github.url])
        steps.push(await github.start("tag('v1')", { env: { GITHUB_API_URL, http_proxy } }).done)
      await proxy.close()
      expect(steps.map(({ result }) => result)).toEqual(['true', 'true'])
      expect(tunnels).toEqual([['api.github.test:80', `Basic ${btoa('me:p@ss')}`, undefined]])
    }))
})

describeWith(['git'], 'the command line', () => {
  it.each(['GITHUB_TOKEN', 'GH_TOKEN'])(
    'takes %s, and the repository and commit from git',
    async (variable) => {
      const { cwd, git, commit } = gitRepository()
      const head_sha = commit()
      git('remote', 'add', 'origin', 'git@github.com:octo/app.git')
      await withGitHub({ checkRuns: [check('a', 'success', 1, { head_sha })] }, async ({ startCli }) => {
        const { status, log } = await startCli(['checks()'], { cwd, env: { [variable]: TOKEN } }).done
        expect([status, log]).toEqual([0, expect.stringContaining(head_sha.slice(0, 7))])
      })
    },
  )

  it('says what to give where git cannot tell', () =>
    withGitHub({}, async ({ startCli }) => {
      const { status, log } = await startCli(["not tag('v1')"], { cwd: gitRepository().cwd }).done
      expect([status, log]).toEqual([
        2,
        expect.stringContaining("has no origin on GitHub; give repo='owner/name'"),
      ])
    }))

  it.each(['absent.json', 'broken.json'])(
    'is not disturbed by the event file %s, which it does not need',
    (GITHUB_EVENT_PATH) =>
      withGitHub({ tags }, async ({ startCli }) => {
        const options = {
          cwd: scratch({ 'broken.json': '{' }),
          env: { GITHUB_EVENT_PATH, GH_TOKEN: TOKEN, https_proxy: '::' },
        }
        const { stdout } = await startCli(
          ['--json', "tag('v1', repo='octo/app') and env.https_proxy == '::'"],
          options,
        ).done
        expect(JSON.parse(stdout).result).toBe('true')
      }),
  )
})

describe('git remotes', () => {
  it.each([
    ['https://github.com/octo/app', 'octo/app'],
    ['https://x:secret@GitHub.com/octo/app.js.git/', 'octo/app.js'],
    ['ssh://git@ssh.github.com:443/octo/app.git', 'octo/app'],
    ['git@github.com-work:octo/app.git', 'octo/app'],
    ['git@git.example.test:octo/app.git', undefined],
    ['https://github.com.example.test/octo/app', undefined],
    ['/srv/octo/app.git', undefined],
    ['C:/octo/app', undefined],
  ])('%s is %s on github.com', (remote, repository) => {
    const parsed = parseRemote(remote)
    expect(parsed && isServedHost(parsed.host, {}) ? parsed.repository : undefined).toBe(repository)
  })
})

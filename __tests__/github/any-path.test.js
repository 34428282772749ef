import { describe, expect, it } from 'vitest'
import { check as checkSource } from '../../src/index.ts'
import { check, HEAD, pull, release, REPOSITORY, run, times, TOKEN } from '../support/github/records.js'
import { judge, verdict, withGitHub } from '../support/github/stand-in.js'

const releases = (count) => times(count, (index) => release(`v${index}`))
const urls = ({ requests }) => requests.map(({ url }) => url)

/** For a route that the stand-in lacks. `answer` gets the query, and gives a body, headers and a status. */
const serving = (answer) => ({
  intercept({ url }, response) {
    const [body, headers, status = 200] = answer(new URL(url, 'http://localhost').searchParams)
    return response
      .writeHead(status, { 'content-type': 'application/json', ...headers })
      .end(JSON.stringify(body))
  },
})
const next = (query) => ({ link: `<https://api.github.test/x?${query}>; rel="next"` })

describe.concurrent('api', () => {
  it.each([
    ["api('pulls/7').title == 'A'", '/repos/octo/app/pulls/7'],
    ["api('/repos/octo/app/pulls/7').number == 7", '/repos/octo/app/pulls/7'],
    ["api('/repos/{owner}/{repo}/pulls/7').number == 7", '/repos/octo/app/pulls/7'],
    ["api().default_branch == 'main'", '/repos/octo/app'],
    ["api('labels/a: b#1').name == 'a: b#1'", '/repos/octo/app/labels/a:%20b%231'],
    ["api('labels/a%3A%20b%231').name == 'a: b#1'", '/repos/octo/app/labels/a%3A%20b%231'],
    ["all(api('pulls?head=octo:a/b'), p => p.draft)", '/repos/octo/app/pulls?head=octo%3Aa%2Fb'],
  ])('asks once for %s', async (source, url) => {
    const report = await judge({ pulls: [pull({ title: 'A' })], labels: ['a: b#1'] }, source)
    expect(report).toMatchObject(verdict('true'))
    expect(report.requests).toMatchObject([{ url, headers: { authorization: `token ${TOKEN}` } }])
  })

  it('reads another repository, below the path of an Enterprise server', async () => {
    await withGitHub({ name: 'octo/lib' }, async (github) => {
      const env = { GITHUB_API_URL: `${github.url}/api/v3` }
      expect(await github.evaluate("count(api('tags', repo='octo/lib')) == 0", { env })).toMatchObject(
        verdict('true'),
      )
      expect(urls(github)).toEqual(['/api/v3/repos/octo/lib/tags'])
    })
  })

  it.each([
    ["not api('releases/tags/v9')", {}, "404, 'Not Found'"],
    ["not api('pulls')", { permissions: [] }, "the permission 'pull-requests: read'"],
    [`not api('repos/${REPOSITORY}')`, serving(() => [{}, {}, 404]), 'begins with /'],
    ["not api('stats/contributors')", serving(() => [{}, {}, 202]), 'still working'],
    ["api('tags').name == 'a'", {}, 'asks a list'],
    ["api('/user', repo='octo/lib')", {}, 'leave out the / or repo='],
    ['not api(env.UNSET)', {}, 'env.UNSET'],
  ])('is an error for %s', async (source, repo, reason) => {
    expect(await judge(repo, source)).toMatchObject(verdict('error', reason))
  })

  it('takes a 204 for a yes', async () => {
    expect(
      await judge(
        serving(() => [undefined, {}, 204]),
        "api('collaborators/ann')",
      ),
    ).toMatchObject(verdict('true'))
  })

  it('waits for what is not there yet, and asks again with its ETag', async () => {
    const repo = {}
    let looks = 0
    repo.intercept = () =>
      void (repo.releases = ++looks < 2 ? [] : [release('v1', { name: looks < 4 ? 'Soon' : 'Now' })])
    const report = await judge(repo, "api('releases/tags/v1').name == 'Now'", {
      wait: '1h',
      interval: '10ms',
    })
    expect(report).toMatchObject(verdict('true'))
    expect(report.requests.map(({ status }) => status)).toEqual([404, 200, 304, 200])
  })

  it.each([
    ['count(api("pulls/${pr().number}/commits")) > 0', TOKEN, 'made up; add --assume api='],
    ["count(api('tags')) > 0", '', 'there is no token'],
  ])('does not ask %s in a trial', async (source, token, reason) => {
    const options = {
      token,
      env: { ANTGATE_TRY: 'true' },
      event: { pull_request: pull({ number: 999_999 }) },
    }
    expect(await judge({}, source, options)).toMatchObject({ ...verdict('error', reason), requests: [] })
  })
})

describe.concurrent('the pages of api', () => {
  it.each([
    ["count(api('releases')) == 230", 4],
    ["count(api('releases?per_page=100')) == 230", 3],
    ["api('releases?per_page=1&page=2').*.tag_name == ['v1']", 1],
    [`count(api('commits/${HEAD}/check-runs').check_runs) == 120`, 3],
  ])('are joined for %s', async (source, requests) => {
    const repo = { releases: releases(230), checkRuns: times(120, (index) => check(`c${index}`, 'success')) }
    const report = await judge(repo, source)
    expect(report).toMatchObject(verdict('true'))
    expect(report.requests).toHaveLength(requests)
  })

  it('follow a cursor, and do not repeat a list that each of them has', async () => {
    const repo = serving((query) =>
      query.has('cursor')
        ? [{ parents: [1], files: ['b'] }]
        : [{ parents: [1], files: ['a'] }, next('cursor=x%3D')],
    )
    const report = await judge(repo, "all = api('x?kind=a')")
    expect(report.values.all).toBe('{"parents":[1],"files":["a","b"]}')
    expect(urls(report).at(-1)).toBe('/repos/octo/app/x?kind=a&per_page=100&cursor=x%3D')
  })

  it('show a page that is added behind a full one', async () => {
    const repo = { releases: releases(30) }
    let looks = 0
    repo.intercept = () => void (++looks === 2 && repo.releases.push(release('new')))
    const report = await judge(repo, "count(api('releases')) == 31", { wait: '1h', interval: '10ms' })
    expect(report).toMatchObject(verdict('true'))
  })

  it.each([
    ['that GitHub announces', { releases: releases(101) }, 'limit of 100 pages', 1],
    [
      'without an end',
      serving((query) => [[1], next(`after=${Number(query.get('after')) + 1}`)]),
      'limit of 100 pages',
      100,
    ],
    ['in a circle', serving(() => [[1], next('page=2')]), 'in a circle', 2],
  ])('are an error where there are too many %s', async (_, repo, reason, requests) => {
    const report = await judge(repo, "count(api('releases?per_page=1')) > 0")
    expect(report).toMatchObject(verdict('error', reason))
    expect(report.requests).toHaveLength(requests)
  })

  it.each([
    ["count(api('git/trees/main').tree) == 0", { files: {}, isTreeCut: true }, 'only a part'],
    [`count(api('commits/${HEAD}/check-runs').check_runs) == 0`, { unlistedCheckRuns: 1 }, 'only a part'],
    [
      "api('actions/runs?per_page=1&page=1').total_count == 2",
      { runs: [run(1, 'A', 'success'), run(2, 'A', 'success')] },
    ],
  ])('raise a doubt only where GitHub leaves entries out: %s', async (source, repo, warning) => {
    expect(await judge(repo, source)).toMatchObject(verdict('true', '', warning))
  })
})

describe.concurrent('the token of api', () => {
  it('goes to no other server', () =>
    withGitHub({}, async (other) => {
      const env = { THERE: other.url }
      const redirecting = serving(() => [{}, { location: other.url }, 302])
      const linking = { releases: releases(31), linkOrigin: other.url }
      expect(await judge({}, 'api(env.THERE)', { env })).toMatchObject(verdict('error', 'takes a path'))
      expect(await judge(redirecting, "api('tarball')")).toMatchObject(
        verdict('error', 'the token goes only to'),
      )
      expect(await judge(linking, "count(api('releases?per_page=30')) == 31")).toMatchObject(verdict('true'))
      expect(other.requests).toEqual([])
    }))

  it('only reads, whatever the names in the query are', async () => {
    const methods = []
    const { intercept } = serving(() => [{}])
    const repo = {
      intercept: (request, response) => methods.push(request.method) && intercept(request, response),
    }
    expect(urls(await judge(repo, "api('x?method=DELETE&baseUrl=y')"))).toEqual([
      '/repos/octo/app/x?method=DELETE&baseUrl=y',
    ])
    expect(methods).toEqual(['GET'])
  })

  it.each(['../lib', 'labels/%2E%2e/x', 'labels\n/..'])('stays below the repository for %j', async (path) => {
    const report = await judge({}, 'api(env.WHERE)', { env: { WHERE: path } })
    expect(report).toMatchObject({ ...verdict('error', 'is no path of the API'), requests: [] })
  })

  it('is kept from a literal address by the checker', async () => {
    expect(await checkSource("api('https://example.test/x')")).toMatchObject([{ severity: 'error' }])
  })
})

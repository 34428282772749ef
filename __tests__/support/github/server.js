// A loopback stand-in for GitHub's REST API. It pages, limits, checks permissions and sends ETags.
// The benchmarks use it too, so it must not import vitest.
import { createHash } from 'node:crypto'
import http from 'node:http'
import { gzipSync } from 'node:zlib'
import { listen } from '../listen.js'
import { errorBody, operation } from './description.js'
import { HEAD, REPOSITORY, TOKEN } from './records.js'
import { Refusal, ROUTES } from './routes.js'

const OPERATIONS = ROUTES.map(([path, needs, answer]) => ({
  needs,
  answer,
  ...operation(`/repos/{owner}/{repo}${path}`),
}))

function pageOf({ list, around = (items) => items }, { page = 1, per_page = 30 }, url) {
  const size = Math.min(Number(per_page), 100)
  const last = Math.ceil(list.length / size)
  const link = (number, relation) => {
    const target = new URL(url)
    target.searchParams.set('page', number)
    return `<${target}>; rel="${relation}"`
  }
  const links = [
    page > 1 && link(page - 1, 'prev'),
    page < last && link(Number(page) + 1, 'next'),
    page < last && link(last, 'last'),
  ]
  return { body: around(list.slice((page - 1) * size, page * size)), link: links.filter(Boolean).join(', ') }
}

/** Completing and validating a body takes milliseconds, which a benchmark would count against the client. */
const texts = new Map()

function answer(repo, request, url) {
  const { authorization } = request.headers
  if (authorization && authorization !== `token ${TOKEN}`) throw new Refusal(401, 'Bad credentials')
  for (const { needs, answer, read, reply } of request.method === 'GET' ? OPERATIONS : []) {
    const parameters = read(url)
    if (!parameters) continue
    const isVisible =
      `${parameters.owner}/${parameters.repo}` === (repo.name ?? REPOSITORY) &&
      (authorization || repo.isPublic)
    if (!isVisible) throw new Refusal(404, 'Not Found')
    if (repo.permissions && needs.length > 0 && !needs.some((each) => repo.permissions.includes(each)))
      throw new Refusal(403, 'Resource not accessible by integration', {
        'x-accepted-github-permissions': needs.map((each) => `${each.replace('-', '_')}=read`).join('; '),
      })
    const found = answer(repo, parameters)
    const { body, link } = found.list ? pageOf(found, parameters, url) : found
    const key = JSON.stringify([url.pathname, body])
    if (!texts.has(key)) texts.set(key, JSON.stringify(reply(body)))
    return { text: texts.get(key), link }
  }
  throw new Error(`there is no route for ${request.method} ${url.pathname}`)
}

/**
 * Serves `repo`, which a test may change at any time. `repo.intercept(request, response)` may throw a Refusal,
 * or answer by itself and return true. `repo.quota` is `{ remaining, resetAt }`, in seconds since 1970.
 */
export async function serveGitHub(repo = {}) {
  const requests = []
  const violations = []
  const quota = repo.quota ?? { remaining: 1000, resetAt: Math.ceil(Date.now() / 1000) + 3600 }
  let open = 0

  async function respond(request, response) {
    if (await repo.intercept?.(request, response)) return
    if (Date.now() >= quota.resetAt * 1000)
      Object.assign(quota, { remaining: 1000, resetAt: quota.resetAt + 3600 })
    response.setHeader('x-ratelimit-reset', quota.resetAt).setHeader('x-ratelimit-remaining', quota.remaining)
    if (quota.remaining === 0) throw new Refusal(403, 'API rate limit exceeded for installation.')
    const url = new URL(request.url.replace(/^\/api\/v3/, ''), `http://${request.headers.host}`)
    const { text, link } = answer(repo, request, url)
    const etag = `W/"${createHash('sha1').update(text).digest('hex')}"`
    if (request.headers['if-none-match'] === etag) return void response.writeHead(304, { etag }).end()
    response.setHeader('x-ratelimit-remaining', --quota.remaining)
    if (link) response.setHeader('link', link.replaceAll(url.origin, repo.linkOrigin ?? url.origin))
    const isPacked = text.length > 10_000 && /gzip/.test(request.headers['accept-encoding'])
    if (isPacked) response.setHeader('content-encoding', 'gzip')
    response.writeHead(200, { etag, 'content-type': 'application/json; charset=utf-8' })
    response.end(isPacked ? gzipSync(text) : text)
  }

  const server = await listen(
    http.createServer(async (request, response) => {
      const entry = { url: request.url, headers: request.headers, time: Date.now(), beside: open++ }
      requests.push(entry)
      await respond(request, response).catch((error) => {
        if (!(error instanceof Refusal)) violations.push(error.message)
        const { status = 400, message, headers } = error
        response.writeHead(status, { 'content-type': 'application/json', ...headers })
        response.end(JSON.stringify(errorBody(status, message)))
      })
      open--
      entry.status = response.statusCode
    }),
  )

  const workflowEnv = {
    GITHUB_API_URL: server.url,
    GITHUB_SERVER_URL: 'https://github.test',
    GITHUB_REPOSITORY: REPOSITORY,
    GITHUB_SHA: HEAD,
  }
  return { ...server, requests, violations, workflowEnv }
}

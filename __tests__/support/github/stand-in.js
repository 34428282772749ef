// A loopback stand-in for GitHub's REST API. It pages, limits, checks permissions and sends ETags.
import { createHash } from 'node:crypto'
import http from 'node:http'
import path from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect } from 'vitest'
import { evaluate } from '../../../src/index.ts'
import { listen } from '../listen.js'
import { startAction, startCli } from '../run.js'
import { scratch } from '../scratch.js'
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
    return { text: JSON.stringify(reply(body)), link }
  }
  throw new Error(`there is no route for ${request.method} ${url.pathname}`)
}

/**
 * Serves `repo`, which a test may change at any time. `repo.intercept(request, response)` may throw a Refusal,
 * or answer by itself and return true. `repo.quota` is `{ remaining, resetAt }`, in seconds since 1970.
 */
export async function startGitHub(repo = {}) {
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

  /** A run that strays from the description fails its test, whatever it went on to say. */
  const checked = (started) => ({
    ...started,
    done: started.done.then((ended) => {
      if (violations.length > 0) throw new Error(`against GitHub's description: ${violations.join('; ')}`)
      return ended
    }),
  })
  const workflowEnv = {
    GITHUB_API_URL: server.url,
    GITHUB_SERVER_URL: 'https://github.test',
    GITHUB_REPOSITORY: REPOSITORY,
    GITHUB_SHA: HEAD,
  }
  return {
    ...server,
    requests,
    start: (inputs, { env, ...options } = {}) =>
      checked(
        startAction(
          { token: TOKEN, ...(typeof inputs === 'string' ? { condition: inputs } : inputs) },
          { ...options, env: { ...workflowEnv, ...env } },
        ),
      ),
    /** In this process, with the library's options. */
    evaluate(source, { env, event = {}, cwd, ...options } = {}) {
      const folder = scratch({ 'event.json': JSON.stringify(event) })
      const step = {
        GITHUB_ACTIONS: 'true',
        GITHUB_EVENT_PATH: path.join(folder, 'event.json'),
        PATH: process.env.PATH,
      }
      const settings = {
        token: TOKEN,
        workingDirectory: cwd ?? folder,
        env: { ...step, ...workflowEnv, ...env },
      }
      return checked({ done: evaluate(source, { ...settings, ...options }) }).done
    },
    startCli: (args, { env, ...options } = {}) =>
      checked(startCli(args, { ...options, env: { GITHUB_API_URL: server.url, ...env } })),
  }
}

/** Starts a stand-in for the time of `use`. */
export async function withGitHub(repo, use) {
  const github = await startGitHub(repo)
  try {
    return await use(github)
  } finally {
    await github.close()
  }
}

/** Runs the action once. The result also has the `requests` that it made. */
export const ask = (repo, inputs, options) =>
  withGitHub(repo, async ({ start, requests }) => ({ ...(await start(inputs, options).done), requests }))

/** As `ask`, but in this process, which is far cheaper. The result is the library's report. */
export const judge = (repo, source, options) =>
  withGitHub(repo, async ({ evaluate, requests }) => ({ ...(await evaluate(source, options)), requests }))

/** What a report must match. Only the `warning`, where one is given, may have been raised. */
export const verdict = (result, reason = '', warning) => ({
  result,
  reason: expect.stringContaining(reason),
  warnings: warning ? [expect.stringContaining(warning)] : [],
})

/** Waits on a condition, and calls `change` once the log shows that an attempt has found `seen`. */
export const askWhile = (repo, condition, seen, change, options) =>
  withGitHub(repo, async ({ start, requests }) => {
    const step = start({ condition, wait: '50s', interval: '50ms' }, options)
    await step.logged(seen)
    await change(requests)
    return { ...(await step.done), requests }
  })

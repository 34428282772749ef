// Requests to a path that the source gives, where nothing is known of the route or its reply.
import type { Context } from '../../engine/declaring/context.js'
import { GateError, NotYet } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { clientOf } from '../api/client.js'
import { describeStatus, header, linkedQuery, PAGE_SIZE, type Reply } from '../api/request.js'
import { refuseInTrial } from './trial.js'

/** A tenth of the requests that a workflow's token has in an hour. */
const MAX_PAGES = 100
const DEFAULT_PAGE_SIZE = 30

function refusal(reply: Reply, path: string, { project }: Context): GateError {
  const status = `GitHub answers ${describeStatus(reply)} for ${quote(path)}`
  if (reply.status === 202) return new NotYet(`${status}, as it is still working that out`)
  if (![401, 403, 404].includes(reply.status)) return new GateError(status)
  // The header lists alternatives, as in `pull_requests=read; issues=read`, and any one of them is enough.
  const [accepted] = header(reply, 'x-accepted-github-permissions')?.split(';') ?? []
  const needed = accepted
    ? `the permission '${accepted.replaceAll('_', '-').replaceAll('=', ': ').replaceAll(',', "' and '")}'`
    : 'the permission that GitHub names for this path'
  let advice = `give the token ${needed}`
  if (!project.run.github.token) advice = `there is no token, so set GITHUB_TOKEN to one with ${needed}`
  else if (reply.status === 401) advice = 'use a valid token'
  if (reply.status !== 404) return new GateError(`${status}; ${advice}`)
  if (/^\/repos\/[^/]+\/[^/]+\/(repos|orgs|users|search)\//.test(path))
    return new GateError(`${status}; a path that is not below the repository begins with /`)
  return new NotYet(`${status}; it is not there, or it is hidden: ${advice}`)
}

async function getPage(path: string, query: URLSearchParams, context: Context): Promise<Reply> {
  const whole = path.replaceAll('#', '%23') + (query.size > 0 ? `?${query.toString()}` : '')
  // The path and query are passed as one parameter, so that Octokit cannot mistake a query name for one of its options.
  const request = {
    route: '/{+path}',
    parameters: { path: whole.slice(1) },
    pageSize: Math.min(Number(query.get('per_page')) || DEFAULT_PAGE_SIZE, PAGE_SIZE),
  }
  const reply = await context.project.run.store.get(clientOf).get(request, context)
  if (reply.status === 204) return { ...reply, data: {} }
  if (reply.status !== 200) throw refusal(reply, whole, context)
  return reply
}

/**
 * If the pages are objects, their list fields are concatenated, except a list that every page repeats, such as a
 * commit's `parents`.
 */
function joinPages(pages: unknown[]): unknown {
  const [first] = pages
  if (Array.isArray(first)) return pages.flat()
  const joined = Object.entries(first as object).map(([name, value]: [string, unknown]) => {
    const parts = pages.map((page) => (page as Record<string, unknown>)[name] ?? [])
    const goesOn = Array.isArray(value) && JSON.stringify(parts[1]) !== JSON.stringify(value)
    return [name, goesOn ? parts.flat() : value]
  })
  return Object.fromEntries(joined)
}

/** `target` is a path from the API's root, with its query. If the query names a page, only that page is read. */
export async function getAllPages(target: string, context: Context): Promise<unknown> {
  const [, path = '', written] = /^([^?]*)(.*)$/s.exec(target) ?? []
  refuseInTrial({ issue_number: Number(/\/(?:pulls|issues)\/(\d+)/.exec(path)?.[1]) }, context)
  const query = new URLSearchParams(written)
  let reply = await getPage(path, query, context)
  if (query.has('page') || !linkedQuery(reply, 'next')) return reply.data
  // Only the first reply shows that the route is paged. Larger pages then take fewer requests.
  if (!query.has('per_page')) {
    query.set('per_page', String(PAGE_SIZE))
    reply = await getPage(path, query, context)
  }
  const pages = [reply.data]
  for (let next; (next = linkedQuery(reply, 'next')); pages.push(reply.data)) {
    if (pages.length >= MAX_PAGES || Number(linkedQuery(reply, 'last')?.get('page')) > MAX_PAGES)
      throw new GateError(
        `${quote(target)} is longer than the limit of ${MAX_PAGES} pages; ask for less, or add page=1 for the first page alone`,
      )
    const before = query.toString()
    for (const name of next.keys()) query.delete(name)
    for (const [name, value] of next) query.append(name, value)
    if (query.toString() === before) throw new NotYet(`GitHub's pages of ${quote(target)} lead in a circle`)
    reply = await getPage(path, query, context)
  }
  return joinPages(pages)
}

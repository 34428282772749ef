import { setImmediate } from 'node:timers/promises'
import type { Context } from '../../engine/declaring/context.js'
import type { Run } from '../../engine/declaring/project.js'
import { formatDuration } from '../../support/duration.js'
import { GateError, NotYet } from '../../support/errors.js'
import { proxyFor } from '../../net/proxy.js'
import { now, sleepUntil } from '../../support/timers.js'
import { Budget, demandedPause, isRateLimited } from './budget.js'
import { header, nextPage, PAGE_SIZE, type Reply, type Request } from './request.js'
import type { Transport } from './transport.js'

/** Without a wait, a request that fails temporarily is retried after each of these pauses. */
const RETRY_PAUSES_MS = [300, 1000, 2000]
/** Without a wait, it is an error if GitHub demands a longer pause than this. */
const LONGEST_PAUSE_WITHOUT_WAIT_MS = 10_000

async function connect({ env, github, secrets }: Run): Promise<Transport> {
  const address = env.GITHUB_API_URL?.trim() || 'https://api.github.com'
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address))
    throw new GateError('the variable GITHUB_API_URL is not an http:// or https:// URL')
  const token = github.token?.trim()
  if (token && /[^!-~]/.test(token))
    throw new GateError('the token holds a space, a line end or a character outside ASCII')
  const api = new URL(address)
  const proxy = proxyFor(api, env)
  for (const secret of proxy?.secrets ?? []) secrets.add(secret, 'credential')
  const { Transport } = await import('./transport.js')
  return new Transport(api, token, proxy)
}

/** A full last page can gain a next one while its content, and so its ETag, stays the same. */
const isFullLastPage = (reply: Reply, { pageSize = PAGE_SIZE }: Request): boolean =>
  Array.isArray(reply.data) && reply.data.length >= pageSize && !nextPage(reply)

/** All requests of a run go through this client, which sends one at a time, uses ETags and obeys the rate limit. */
export class Client {
  private readonly cache = new Map<string, Reply>()
  private readonly budget = new Budget()
  private queue: Promise<unknown> = Promise.resolve()
  /** The future replies to the requests that are queued and not yet sent. */
  private readonly unsent = new Map<string, Promise<Reply>>()
  /** A pause that GitHub demanded holds for every entry of a checklist. */
  private pause = { until: -Infinity, cause: '' }

  constructor(private readonly run: Run) {}

  /** Resolves with a reply of any status that a retry would not change. Temporary failures throw `NotYet`. */
  async get(request: Request, context: Context): Promise<Reply> {
    for (let retries = 0; ; retries++) {
      try {
        return await this.enqueue(request, context.signal)
      } catch (error) {
        const pauseMs = RETRY_PAUSES_MS[retries]
        if (!(error instanceof NotYet) || context.waiting) throw error
        if (pauseMs === undefined || this.pause.until - now() > LONGEST_PAUSE_WITHOUT_WAIT_MS)
          throw new NotYet(`${error.message}; set wait to keep trying`)
        await sleepUntil(Math.max(now() + pauseMs, this.pause.until), context.signal)
      } finally {
        context.pace({ ...this.budget.pace(now()), demandedMs: Math.max(this.pause.until - now(), 0) })
      }
    }
  }

  /** Identical requests share a reply only until they are sent, so a caller never gets a reply from before its call. */
  private enqueue(request: Request, signal: AbortSignal): Promise<Reply> {
    const key = JSON.stringify(request)
    const shared = this.unsent.get(key)
    // A failure is not shared: the attempt that queued the request may simply have been aborted.
    if (shared) return shared.catch(() => this.enqueue(request, signal))
    const reply = this.queue.then(async () => {
      // One turn of the event loop lets the entries that shared the previous reply queue their next request.
      await setImmediate()
      this.unsent.delete(key)
      return this.send(request, key, signal)
    })
    this.unsent.set(key, reply)
    this.queue = reply.catch(() => undefined)
    return reply
  }

  private async send(request: Request, key: string, signal: AbortSignal): Promise<Reply> {
    const transport = await this.run.store.get(connect)
    signal.throwIfAborted()
    if (now() < this.pause.until) throw new NotYet(this.pause.cause)
    const cached = this.cache.get(key)
    const reply = await transport.send(request, cached && header(cached, 'etag'), signal)
    // A 304 is free only with a token.
    if (reply.status !== 304 || !this.run.github.token) this.budget.charge(now())
    if (reply.status === 304 && cached)
      return { ...cached, headers: { ...cached.headers, link: reply.headers.link ?? cached.headers.link } }
    if (reply.status >= 500 || isRateLimited(reply)) throw this.refusal(reply)
    if (reply.status !== 200) return reply
    if (typeof reply.data !== 'object' || reply.data === null || reply.data instanceof ArrayBuffer)
      throw new NotYet("the answer from GitHub's API is not JSON; check GITHUB_API_URL and the proxy")
    if (isFullLastPage(reply, request)) this.cache.delete(key)
    else this.cache.set(key, reply)
    return reply
  }

  private refusal(reply: Reply): NotYet {
    const pauseMs = demandedPause(reply)
    const what = isRateLimited(reply)
      ? `GitHub's rate limit${this.run.github.token ? '' : ' for requests without a token'} is reached`
      : `GitHub answered ${reply.status}`
    const cause = pauseMs > 0 ? `${what}, and it asked for a pause of ${formatDuration(pauseMs)}` : what
    this.pause = { until: now() + pauseMs, cause }
    return new NotYet(cause)
  }
}

export const clientOf = (run: Run): Client => new Client(run)

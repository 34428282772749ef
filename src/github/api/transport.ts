// This import must come before that of @actions/github.
import { restoreVariables } from './hidden-variables.js'
import { GitHub } from '@actions/github/lib/utils'
import { pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { Agent, type Dispatcher, Headers, ProxyAgent, Response } from 'undici'
import { formatDuration } from '../../support/duration.js'
import { codeOf, GateError, messageOf, NotYet } from '../../support/errors.js'
import type { Proxy } from '../../net/proxy.js'
import { collectBytes } from '../../support/read-file.js'
import { atTime, now, onAbort } from '../../support/timers.js'
import { delayWasmOptimisation } from '../../support/wasm-tiering.js'
import type { Reply, Request } from './request.js'

restoreVariables()
// This saves about 120 ms on a gate that sends a few requests, such as checks().
delayWasmOptimisation()

/** GitHub itself gives up on a request after 10 s. */
const REQUEST_TIME_LIMIT_MS = 15_000
const MOST_REDIRECTS = 5
const ignore = (): void => undefined

/** Octokit throws for a status from 304 up, and wraps what `fetch` throws. */
interface OctokitError {
  response?: Reply
  cause?: unknown
}

/** Sends single requests, to one origin only. */
export class Transport {
  private readonly octokit: InstanceType<typeof GitHub>
  private readonly dispatchers = new WeakMap<AbortSignal, Dispatcher>()

  constructor(
    private readonly api: URL,
    token: string | undefined,
    private readonly proxy: Proxy | undefined,
  ) {
    this.octokit = new GitHub({
      auth: token,
      baseUrl: api.origin + api.pathname.replace(/\/+$/, ''),
      userAgent: 'antgate',
      log: { debug: ignore, info: ignore, warn: ignore, error: ignore },
    })
  }

  /** Resolves with a reply of any status, and throws `NotYet` if no reply arrives. */
  async send({ route, parameters }: Request, etag: string | undefined, signal: AbortSignal): Promise<Reply> {
    const controller = new AbortController()
    const cancelTimer = atTime(now() + REQUEST_TIME_LIMIT_MS, () => controller.abort())
    const stopListening = onAbort(signal, () => controller.abort())
    const dispatcher = this.dispatcherFor(signal)
    try {
      return await this.octokit.request(`GET ${route}`, {
        ...parameters,
        headers: { 'if-none-match': etag },
        request: {
          fetch: (url: string, { headers }: { headers: Record<string, string> }) =>
            this.fetchWhole(new URL(url), headers, dispatcher, controller.signal),
        },
      })
    } catch (error) {
      signal.throwIfAborted()
      const { response, cause } = error as OctokitError
      if (response) return response
      if (cause instanceof GateError) throw cause
      const way = `GitHub at ${this.api.host}${this.proxy ? `, through the proxy ${this.proxy.url.host},` : ''}`
      if (controller.signal.aborted)
        throw new NotYet(`${way} gave no answer within ${formatDuration(REQUEST_TIME_LIMIT_MS)}`)
      throw new NotYet(`${way} cannot be reached: ${rootCause(error)}`)
    } finally {
      cancelTimer()
      stopListening()
    }
  }

  /** Reads the whole body here, since Octokit would treat a truncated body as an empty one. */
  private async fetchWhole(
    first: URL,
    sent: Record<string, string>,
    dispatcher: Dispatcher,
    signal: AbortSignal,
  ): Promise<Response> {
    let url = first
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      if (url.origin !== this.api.origin)
        throw new GateError(
          `GitHub's API redirects to ${url.origin}, but the token goes only to ${this.api.origin}; check GITHUB_API_URL`,
        )
      const {
        statusCode: status,
        body,
        ...reply
      } = await dispatcher.request({
        origin: url.origin,
        path: url.pathname + url.search,
        method: 'GET',
        headers: { ...sent, 'accept-encoding': 'gzip' },
        signal,
      })
      const headers = toHeaders(reply.headers)
      const isGzipped = headers.get('content-encoding') === 'gzip' && status !== 304
      const bytes = await collectBytes(
        isGzipped ? pipeline(body, createGunzip(), ignore) : body,
        'a reply from GitHub',
      )
      const location = status >= 300 && status < 400 ? reply.headers.location : undefined
      if (location === undefined) return new Response(bytes.length > 0 ? bytes : null, { status, headers })
      url = new URL(String(location), url)
    }
    throw new GateError(`GitHub's API redirects more than ${MOST_REDIRECTS} times; check GITHUB_API_URL`)
  }

  /** The requests of one attempt share their connection, which ends with the attempt. */
  private dispatcherFor(signal: AbortSignal): Dispatcher {
    const known = this.dispatchers.get(signal)
    if (known) return known
    const { proxy } = this
    const dispatcher = proxy
      ? new ProxyAgent({ uri: proxy.url.href, token: proxy.authorization })
      : new Agent()
    this.dispatchers.set(signal, dispatcher)
    onAbort(signal, () => void dispatcher.destroy().catch(ignore))
    return dispatcher
  }
}

/** `Headers` throws for a character beyond Latin-1, so each UTF-8 byte is passed as one character. */
const toHeaders = (received: Dispatcher.ResponseData['headers']): Headers =>
  new Headers(
    Object.entries(received).map(([name, value]) => [name, Buffer.from(String(value)).toString('latin1')]),
  )

function rootCause(error: unknown): string {
  const { cause } = error as OctokitError
  return cause instanceof Error ? rootCause(cause) : messageOf(error) || (codeOf(error) ?? 'no cause given')
}

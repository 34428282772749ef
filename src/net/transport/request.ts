import type { IncomingHttpHeaders } from 'node:http'
import type net from 'node:net'
import type { Context } from '../../engine/declaring/context.js'
import type { Project } from '../../engine/declaring/project.js'
import { basicAuthorization } from '../../support/credentials.js'
import { formatDuration } from '../../support/duration.js'
import { NotYet } from '../../support/errors.js'
import { bareHost } from '../hosts.js'
import type { Proxy } from '../proxy.js'
import { type Address, checkHostOfUrl } from '../address.js'
import { type Header, methodOf, type RequestInput } from '../request-attributes.js'
import { type Target, Unreachable } from '../probe.js'
import { connect } from './connect.js'
import { type Cookie, cookieHeader, withCookies } from './cookies.js'
import { toNetworkError, handshakes, NO_HTTP2 } from './failure.js'
import { type RawResponse, decodeHeaders, MaybeHttp2 } from './message.js'
import { connectForTls, connectToProxy, findProxy, httpPortOf, proxyHeaders, proxyError } from './route.js'
import { loadTls, secure } from './tls.js'

export interface Request {
  url: URL
  method: string
  headers: Header[]
  input: RequestInput
  readTimeoutMs: number
  target: Target
  project: Project
  waiting: boolean
  /** XML follows redirects as Ant does: without cookies, and with any method but POST kept. */
  isXml: boolean
  /** The cookies that earlier redirects have set. */
  cookies: Cookie[]
}

export interface Response {
  status: number
  headers: IncomingHttpHeaders
  /** Text that follows the status in a reason, such as ` at http://h/login`. It is empty for a direct response. */
  route: string
  /** Why a redirect was not followed despite `followRedirects`, worded to follow the URL. */
  declined?: string
  /** Whether the server refused the request after it had asked for a client certificate and got none. */
  lacksCertificate: boolean
  /** Where redirects led, if there were any. */
  redirectedTo?: URL
  /** Reading throws `Unreachable` if the body is cut short. */
  body: AsyncIterable<Buffer>
  close(): void
}

const MOST_REDIRECTS = 20
const REDIRECTS = [300, 301, 302, 303, 307, 308]
/** The statuses with which servers refuse a client without a certificate, after completing the handshake. */
const REFUSALS = [400, 401, 403, 496]
/** The headers that follow a redirect to another origin. Any other header might hold a credential. */
const FOR_ANY_ORIGIN = /^(accept(-.*)?|user-agent|content-type|cache-control)$/

function defaultHeaders({ user, password }: Address, body: string | undefined): Header[] {
  const headers = [
    { name: 'accept', value: '*/*' },
    { name: 'user-agent', value: 'antgate' },
  ]
  if (user ?? password)
    headers.push({ name: 'authorization', value: basicAuthorization(user ?? '', password ?? '') })
  if (body) {
    const value = /^\s*[[{]/.test(body) ? 'application/json' : 'application/x-www-form-urlencoded'
    headers.push({ name: 'content-type', value })
  }
  return headers
}

/** Builds the request. It validates the input first, so that a mistake is reported even while the server is down. */
export async function prepareRequest(
  address: Address,
  input: RequestInput,
  context: Context,
  readTimeoutMs = 0,
): Promise<Request> {
  const { element, project, waiting } = context
  if (input.socketPath === undefined) checkHostOfUrl(address, context)
  const method = methodOf(input, element.syntax)
  const defaults = defaultHeaders(address, input.body)
  const basic = defaults.find(({ name }) => name === 'authorization')?.value.slice('Basic '.length)
  if (basic) project.run.secrets.add(basic, 'credential')
  await loadTls(input, project)
  const headers = [
    ...defaults.filter(({ name }) => !input.header.some((own) => own.name === name)),
    ...input.header,
  ]
  const host = input.socketPath === undefined ? address.host : undefined
  const target = { shown: address.shown, host, ownLimitMs: readTimeoutMs }
  const isXml = element.syntax === 'xml'
  return {
    url: address.url,
    method,
    headers,
    input,
    readTimeoutMs,
    target,
    project,
    waiting,
    isXml,
    cookies: [],
  }
}

function openConnection(
  { url, input, project }: Request,
  proxy: Proxy | undefined,
  signal: AbortSignal,
): Promise<net.Socket> {
  if (input.socketPath !== undefined) return connect({ path: input.socketPath }, signal)
  // A proxy forwards only HTTP/1.1, so HTTP/2 needs a tunnel as TLS does.
  if (url.protocol === 'https:' || input.http2) return connectForTls(url, project, signal)
  return proxy
    ? connectToProxy(proxy, project, signal)
    : connect({ host: url.hostname, port: httpPortOf(url) }, signal)
}

function headersWithCookies({ url, headers, cookies }: Request): Header[] {
  if (cookies.length === 0) return headers
  const own = headers.flatMap(({ name, value }) => (name === 'cookie' ? value : []))
  const value = cookieHeader(cookies, url, own)
  return [...headers.filter(({ name }) => name !== 'cookie'), ...(value ? [{ name: 'cookie', value }] : [])]
}

function headerLines(request: Request): string[] {
  const [{ url }, headers] = [request, headersWithCookies(request)]
  const host = headers.some(({ name }) => name === 'host') ? [] : ['host', url.host]
  // Node writes header values as Latin-1, so each UTF-8 byte is passed as one character.
  return [...host, ...headers.flatMap(({ name, value }) => [name, Buffer.from(value).toString('latin1')])]
}

const protocolOf = (socket: net.Socket): unknown =>
  'alpnProtocol' in socket ? socket.alpnProtocol : undefined

async function startTls(
  raw: net.Socket,
  { url, input, project }: Request,
  signal: AbortSignal,
): Promise<net.Socket> {
  const settings = { ...(await loadTls(input, project)), ALPNProtocols: [input.http2 ? 'h2' : 'http/1.1'] }
  return secure(raw, bareHost(url.hostname), settings, signal).catch((error: unknown) => {
    if (input.http2 || !(error instanceof Unreachable && error.message === NO_HTTP2)) throw error
    throw new MaybeHttp2('speaks neither HTTP/1.1 nor HTTP/2')
  })
}

async function sendOn(socket: net.Socket, request: Request, proxy: Proxy | undefined): Promise<RawResponse> {
  const { url, method, input } = request
  const rawRequest = {
    method,
    path: (proxy ? url.origin : '') + url.pathname + url.search,
    headers: [...headerLines(request), ...(proxy ? proxyHeaders(proxy) : [])],
    body: input.body === undefined ? undefined : Buffer.from(input.body),
  }
  const protocol = protocolOf(socket)
  if (input.http2) {
    if (protocol === false) throw new Unreachable(NO_HTTP2)
    return (await import('./http2.js')).requestOnHttp2(socket, url.origin, rawRequest)
  }
  const { requestOn } = await import('./client.js')
  return requestOn(socket, rawRequest, url.protocol === 'http:' && !proxy).catch((error: unknown) => {
    if (protocol !== false) throw error
    // A TLS server that agreed on no protocol may support only HTTP/2.
    const failure = toNetworkError(error)
    throw failure instanceof Unreachable ? new MaybeHttp2(failure.message, failure) : failure
  })
}

async function exchange(request: Request, signal: AbortSignal): Promise<Response> {
  const { url, input, readTimeoutMs, project } = request
  const isPlain = url.protocol === 'http:'
  const proxy =
    isPlain && !input.http2 && input.socketPath === undefined ? findProxy(url, project) : undefined
  const raw = await openConnection(request, proxy, signal).catch(async (error: unknown) => {
    if (request.waiting && isPlain) (await import('./client.js')).warmUp()
    throw error
  })
  let [socket, isSilent] = [raw, false]
  const close = (): void => [socket, raw].forEach((each) => each.destroy())
  const fail = (error: unknown): never => {
    close()
    signal.throwIfAborted()
    throw isSilent
      ? new Unreachable(`was silent for the readTimeout of ${formatDuration(readTimeoutMs)}`)
      : toNetworkError(error, raw)
  }
  raw.setTimeout(readTimeoutMs, () => {
    isSilent = true
    close()
  })
  async function* read(body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    try {
      yield* body
      // A body without a length ends when the connection closes, so it seems complete even if antgate closed it.
      if (isSilent || signal.aborted) fail(undefined)
    } catch (error) {
      fail(error)
    }
  }
  try {
    if (!isPlain) socket = await startTls(raw, request, signal)
    const { statusCode, headers, body } = await sendOn(socket, request, proxy)
    if (proxy && statusCode === 407) throw proxyError(proxy, 'demands credentials that it accepts')
    const way = proxy ? ` through the proxy ${proxy.url.host}` : input.http2 ? ' over HTTP/2' : ''
    const lacksCertificate = REFUSALS.includes(statusCode) && Boolean(handshakes.get(raw)?.lacksCertificate)
    const route = lacksCertificate
      ? `${way} (it asked for a client certificate, and got none; give one with cert and key)`
      : way
    return {
      status: statusCode,
      headers: decodeHeaders(headers),
      route,
      lacksCertificate,
      body: read(body),
      close,
    }
  } catch (error) {
    return fail(error)
  }
}

function exchangeInEitherVersion(request: Request, signal: AbortSignal): Promise<Response> {
  return exchange(request, signal).catch((first: unknown) => {
    if (!(first instanceof MaybeHttp2)) throw first
    return exchange({ ...request, input: { ...request.input, http2: true } }, signal).catch(
      (second: unknown) => {
        throw second instanceof Unreachable && second.message === NO_HTTP2 ? first : second
      },
    )
  })
}

/** The target of the redirect, if the response is a redirect that should be followed. */
function locationOf({ url, input }: Request, { status, headers }: Response): URL | undefined {
  const [location] = [headers.location].flat()
  if (!input.followRedirects || !REDIRECTS.includes(status) || location === undefined) return undefined
  if (URL.canParse(location, url.href)) return new URL(location, url)
  throw new Unreachable(`answered ${status} with a Location that is no URL`)
}

/** The request that a redirect asks for. */
function toRedirectedRequest(request: Request, { status, headers }: Response, url: URL): Request {
  const { method, isXml, project } = request
  const next = { ...request, url }
  if (!isXml) next.cookies = withCookies(request.cookies, [headers['set-cookie'] ?? []].flat(), request.url)
  for (const { value } of next.cookies) project.run.secrets.addUnread('cookie', value)
  if (url.origin !== request.url.origin) {
    next.headers = request.headers.filter(({ name }) => FOR_ANY_ORIGIN.test(name))
    next.input = { ...request.input, cert: undefined, key: undefined, socketPath: undefined }
  }
  const becomesGet = method === 'POST' ? status < 307 : status === 303 && method !== 'HEAD' && !isXml
  if (!becomesGet) return next
  next.headers = next.headers.filter(({ name }) => name !== 'content-type')
  return { ...next, method: 'GET', input: { ...next.input, body: undefined } }
}

/** A Location's query may hold a signature, so the query is left out. */
const formatLocation = ({ protocol, host, pathname }: URL): string =>
  `${protocol}${host && '//'}${host}${pathname}`

function declineRedirect(response: Response, to: URL): Response {
  const why = to.protocol === 'http:' ? 'from https to http' : 'that leaves the web'
  return {
    ...response,
    route: `${response.route} with a redirect to ${formatLocation(to)} that is not followed`,
    declined: `redirects to ${formatLocation(to)}, and a redirect ${why} is not followed; ask for that address, or if the redirect is meant, add followRedirects=false`,
  }
}

/** Sends a request and follows its redirects. The caller closes the response. */
export async function send(first: Request, signal: AbortSignal): Promise<Response> {
  let request = first
  for (let redirects = 0; redirects < MOST_REDIRECTS; redirects++) {
    const response = await exchangeInEitherVersion(request, signal).catch((error: unknown) => {
      const wasRedirected = request !== first && error instanceof Unreachable
      throw wasRedirected
        ? new Unreachable(`redirects to ${formatLocation(request.url)}, which ${error.message}`, error)
        : error
    })
    const url = locationOf(request, response)
    // As in Ant, a redirect from https to http is not followed.
    if (!url || ![request.url.protocol, 'https:'].includes(url.protocol)) {
      if (request !== first) {
        response.route = ` at ${formatLocation(request.url)}${response.route}`
        response.redirectedTo = request.url
      }
      return url ? declineRedirect(response, url) : response
    }
    response.close()
    request = toRedirectedRequest(request, response, url)
  }
  throw new NotYet(
    `${first.target.shown} redirects in a loop: it was given up after ${MOST_REDIRECTS} redirects`,
  )
}

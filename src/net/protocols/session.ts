import type net from 'node:net'
import type { Context } from '../../engine/declaring/context.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { listSome, quote } from '../../support/wording.js'
import { isLoopback, showEndpoint } from '../hosts.js'
import {
  COSTLY_PACE,
  probe,
  type ProbeVerdict,
  toUnreachableVerdict,
  stillRunning,
  Unreachable,
} from '../probe.js'
import { connect, type Endpoint } from '../transport/connect.js'
import { CLOSED, toNetworkError } from '../transport/failure.js'
import { loadTls, type TlsSettings, wantsTls } from '../transport/tls.js'
import { badAddress, isOff, isOn, type Server, type Service } from './service.js'

/** A server that sends more than this without completing a reply is the wrong kind of server. */
const LONGEST_REPLY = 64 * 1024
/** How long to wait for one of several servers before the next is tried in parallel. */
const HEAD_START_MS = 2000

/** Where to connect. `name` is the one that a certificate must have. */
export type ServerEndpoint = Endpoint & { name: string }

export interface Link {
  endpoint: ServerEndpoint
  signal: AbortSignal
}

/** Runs a protocol on a connected socket. It throws `Unreachable` if a client would go on to the next server. */
type Protocol = (socket: net.Socket, link: Link) => Promise<ProbeVerdict>

export const endpointsOf = (servers: Server[], usualPort: number): ServerEndpoint[] =>
  servers.map(({ host, port = usualPort }) =>
    host.startsWith('/') ? { path: host, name: 'localhost' } : { host, port, name: host },
  )

const showServerEndpoint = (endpoint: ServerEndpoint): string =>
  'path' in endpoint ? endpoint.path : showEndpoint(endpoint.host, endpoint.port)

/** Tries the servers in order, as their clients do. The first server that gives a verdict decides. */
function tryInOrder(
  endpoints: ServerEndpoint[],
  tryServer: (endpoint: ServerEndpoint) => Promise<ProbeVerdict>,
  signal: AbortSignal,
): Promise<ProbeVerdict> {
  const waiting = [...endpoints]
  const failures: ProbeVerdict[] = []
  let timer: NodeJS.Timeout | undefined
  return new Promise<ProbeVerdict>((resolve, reject) => {
    const tryNext = (): void => {
      clearTimeout(timer)
      const endpoint = waiting.shift()
      if (!endpoint || signal.aborted) return
      timer = setTimeout(tryNext, HEAD_START_MS).unref()
      const withEndpoint = (seen: ProbeVerdict): ProbeVerdict => ({
        ...seen,
        reason: `at ${showServerEndpoint(endpoint)} ${seen.reason}`,
      })
      const moveOn = (error: unknown): void => {
        if (failures.push(withEndpoint(toUnreachableVerdict(error))) < endpoints.length) return tryNext()
        const reasons = failures.map(({ reason }) => reason)
        resolve({
          ...verdict(false, listSome(reasons, 5, '; ')),
          doubt: failures.find(({ doubt }) => doubt)?.doubt,
        })
      }
      tryServer(endpoint).then(withEndpoint).then(resolve, moveOn).catch(reject)
    }
    tryNext()
  }).finally(() => waiting.splice(0))
}

/**
 * Connects, then runs `protocol` on the socket. A refused connection is cheap, so only an accepted one slows
 * down a wait's retries.
 */
export function probeServers(
  shown: string,
  endpoints: ServerEndpoint[],
  context: Context,
  protocol: Protocol,
): Promise<Verdict> {
  const host = endpoints
    .flatMap((endpoint) => ('host' in endpoint ? endpoint.host : []))
    .find((each) => !isLoopback(each))
  return probe({ shown, host }, context, (signal) => {
    const tryServer = async (endpoint: ServerEndpoint): Promise<ProbeVerdict> => {
      const socket = await connect(endpoint, signal)
      context.pace(COSTLY_PACE)
      return protocol(socket, { endpoint, signal }).catch((error: unknown) => {
        throw toNetworkError(error, socket)
      })
    }
    const [first, second] = endpoints
    return first && !second ? tryServer(first) : tryInOrder(endpoints, tryServer, signal)
  })
}

/** Reads until `isComplete` returns true, and leaves the socket paused. */
export function readReply(socket: net.Socket, isComplete: (bytes: Buffer) => boolean): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let bytes = Buffer.alloc(0)
    const onClose = (): void => reject(new Unreachable(CLOSED))
    const onData = (chunk: Buffer): void => {
      bytes = Buffer.concat([bytes, chunk])
      if (!isComplete(bytes) && bytes.length < LONGEST_REPLY) return
      socket.pause().off('data', onData).off('error', reject).off('close', onClose)
      resolve(bytes)
    }
    if (socket.destroyed) return onClose()
    socket.on('data', onData).on('error', reject).on('close', onClose).resume()
  })
}

export const notThisServer = (kind: string): Unreachable =>
  new Unreachable(`answers, but not as ${kind} does`)

export const notReady = (message: string): Unreachable => new Unreachable(`is not ready: ${quote(message)}`)

/** Creates a false verdict for a server that is running but rejects this client. */
export const rejectsClient = (reason: string): ProbeVerdict => ({
  ...verdict(false, reason),
  doubt: stillRunning('refuses the login'),
})

export const refusesLogin = (message: string): ProbeVerdict =>
  rejectsClient(`did not accept the login: ${quote(message)}`)

/** The server demands a password, which shows that it is up. No query can run without one. */
export function demandsLogin({ query, password }: Pick<Service, 'query' | 'password'>): ProbeVerdict {
  if (password === '') return rejectsClient('asks for a password, and the one that was given is empty')
  if (query === undefined) return verdict(true, 'is up, and asks for a login')
  return rejectsClient('is up, but asks for a login before the query can run; give a user and its password')
}

/**
 * Loads the TLS settings for protocols whose URL scheme selects TLS. Certificate files together with a plain
 * scheme are an error.
 */
export async function tlsByScheme(
  { scheme, tls, parameter = () => undefined }: Pick<Service, 'scheme' | 'tls'> & Partial<Service>,
  secureSchemes: string[],
  { project }: Context,
): Promise<TlsSettings | undefined> {
  if (!secureSchemes.includes(scheme) && !isOn(parameter('ssl', 'tls'))) {
    if (!wantsTls(tls)) return undefined
    throw badAddress(`ca, cert and key need TLS; write ${secureSchemes[0]}:// in place of ${scheme}://`)
  }
  // The parameter names are those of redis-py, go-redis and RabbitMQ.
  const isUnchecked = /none$/i.test(parameter('sslcertreqs', 'verify') ?? '') || isOn(parameter('skipverify'))
  const files = {
    ca: tls.ca ?? parameter('sslcacerts', 'cacertfile'),
    cert: tls.cert ?? parameter('sslcertfile', 'certfile'),
    key: tls.key ?? parameter('sslkeyfile', 'keyfile'),
  }
  const settings = await loadTls({ ...files, insecure: tls.insecure || isUnchecked }, project)
  return isOff(parameter('sslcheckhostname'))
    ? { ...settings, checkServerIdentity: () => undefined }
    : settings
}

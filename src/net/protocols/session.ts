import type net from 'node:net'
import type { Context } from '../../engine/declaring/context.js'
import { type Finding, finding } from '../../engine/answers/explanation.js'
import { GateError } from '../../support/errors.js'
import { portOf } from '../address.js'
import { COSTLY_PACE, probe, Unreachable } from '../probe.js'
import { connect, type Endpoint } from '../transport/connect.js'
import { CLOSED, failureOf } from '../transport/failure.js'
import { loadTls, type TlsSettings, wantsTls } from '../transport/tls.js'
import type { Service } from './service.js'

/** What a server may say before it is clear that it is the wrong kind of server. */
const LONGEST_REPLY = 64 * 1024

export const endpointOf = ({ host, url }: Service, port: number): Endpoint => ({
  host,
  port: portOf(url, port),
})

/** Connects, and leaves the talking to `talk`. Refusals are cheap, so only an accepted connection slows a wait. */
export function converse(
  { shown }: Service,
  endpoint: Endpoint,
  context: Context,
  talk: (socket: net.Socket, signal: AbortSignal) => Promise<Finding>,
): Promise<Finding> {
  return probe({ shown, host: 'host' in endpoint ? endpoint.host : undefined }, context, async (signal) => {
    const socket = await connect(endpoint, signal)
    context.pace(COSTLY_PACE)
    return talk(socket, signal).catch((error: unknown) => {
      throw failureOf(error)
    })
  })
}

/** Reads until `isComplete` says so. The socket is left paused. */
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

/** A password would be the way on, so the server is up; but a query cannot be run. */
export const demandsLogin = ({ query }: Service): Finding =>
  query === undefined
    ? finding(true, 'is up, and asks for a login')
    : finding(false, 'is up, but asks for a login before the query can run; give a user and its password')

/** For protocols in which the scheme decides on TLS. Files for TLS beside the plain scheme are a slip. */
export async function tlsByScheme(
  { scheme, tls }: Pick<Service, 'scheme' | 'tls'>,
  secureSchemes: string[],
  { project }: Context,
): Promise<TlsSettings | undefined> {
  if (secureSchemes.includes(scheme)) return loadTls(tls, project)
  if (!wantsTls(tls)) return undefined
  throw new GateError(`ca, cert and key need TLS; write ${scheme}s:// in place of ${scheme}://`, {
    attribute: 'url',
  })
}

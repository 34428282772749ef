import type http2 from 'node:http2'
import type net from 'node:net'
import type { Context } from '../../engine/declaring/context.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { decodeCredential as percentDecode } from '../../support/credentials.js'
import { codeOf, GateError } from '../../support/errors.js'
import { showEndpoint } from '../hosts.js'
import { quote } from '../../support/wording.js'
import { type Address, portOf } from '../address.js'
import type { Header, TlsInput } from '../request-attributes.js'
import { COSTLY_PACE, probe, type ProbeVerdict, stillRunning } from '../probe.js'
import { connect } from '../transport/connect.js'
import { toNetworkError } from '../transport/failure.js'
import { requestOnHttp2 } from '../transport/http2.js'
import { connectForTls } from '../transport/route.js'
import { secure } from '../transport/tls.js'
import { notThisServer, tlsByScheme } from './session.js'

interface GrpcInput extends TlsInput {
  service: string
  header: Header[]
}

interface Reply {
  /** Headers and trailers together. */
  fields: http2.IncomingHttpHeaders
  body: Buffer
}

const STATES = ['UNKNOWN', 'SERVING', 'NOT_SERVING', 'SERVICE_UNKNOWN']
const [NOT_FOUND, UNIMPLEMENTED] = ['5', '12']
const FRAME_HEADER_BYTES = 5
/** Protobuf's tags for field 1: the request's service name, and the reply's status. */
const [NAME_TAG, STATUS_TAG] = [0x0a, 0x08]
const LONGEST_REPLY = 64 * 1024

const varint = (value: number): number[] =>
  value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...varint(value >>> 7)]

function healthCheckRequest(service: string): Buffer {
  const name = Buffer.from(service)
  const message = Buffer.concat([Buffer.from([NAME_TAG, ...varint(name.length)]), name])
  const frame = Buffer.alloc(FRAME_HEADER_BYTES)
  frame.writeUInt32BE(message.length, 1)
  return Buffer.concat([frame, message])
}

async function call(socket: net.Socket, origin: string, { service, header }: GrpcInput): Promise<Reply> {
  const own = header.filter(({ name }) => name !== 'content-type' && name !== 'te')
  const headers = [
    ...own.flatMap(({ name, value }) => [name, value]),
    'content-type',
    'application/grpc',
    'te',
    'trailers',
  ]
  try {
    const response = await requestOnHttp2(socket, origin, {
      path: '/grpc.health.v1.Health/Check',
      method: 'POST',
      headers,
      body: healthCheckRequest(service),
    })
    let body = Buffer.alloc(0)
    for await (const chunk of response.body) {
      body = Buffer.concat([body, chunk])
      if (body.length > LONGEST_REPLY) throw notThisServer('a gRPC server')
    }
    return { fields: response.headers, body }
  } catch (error) {
    throw codeOf(error) === 'ERR_HTTP2_ERROR' ? notThisServer('a gRPC server') : toNetworkError(error)
  } finally {
    socket.destroy()
  }
}

/**
 * Creates a false verdict for a response without a health status. It carries a doubt, because the server is
 * running.
 */
const noHealthStatus = (reason: string): ProbeVerdict => ({
  ...verdict(false, reason),
  doubt: stillRunning(reason),
})

function judge({ fields, body }: Reply, service: string): ProbeVerdict {
  const { ':status': httpStatus, 'grpc-status': status, 'grpc-message': message = '' } = fields
  if (status === undefined) return noHealthStatus(`answered HTTP ${String(httpStatus)} with no gRPC status`)
  if (status === UNIMPLEMENTED)
    return noHealthStatus('is up, but has no health service (grpc.health.v1.Health)')
  if (status === NOT_FOUND) return noHealthStatus(`is up, but does not know the service ${quote(service)}`)
  if (status !== '0')
    return noHealthStatus(`answered gRPC status ${String(status)}: ${quote(percentDecode(String(message)))}`)
  const state = STATES[body[FRAME_HEADER_BYTES] === STATUS_TAG ? (body[FRAME_HEADER_BYTES + 1] ?? 0) : 0]
  return verdict(
    state === 'SERVING',
    `reports ${state ?? 'an unknown state'}${service && ` for ${quote(service)}`}`,
  )
}

export async function checkGrpc(address: Address, input: GrpcInput, context: Context): Promise<Verdict> {
  const { scheme, host, url } = address
  if (address.user ?? address.password)
    throw new GateError("gRPC takes no credentials in its URL; give header('authorization', …)", {
      attribute: 'url',
    })
  if (url.pathname.length > 1)
    throw new GateError('a gRPC URL has no path; name the service with service=', { attribute: 'url' })
  const tls = await tlsByScheme({ scheme, tls: input }, ['grpcs', 'https'], context)
  const port = portOf(url, tls ? 443 : scheme === 'http' ? 80 : 50_051)
  const origin = `${tls ? 'https' : 'http'}://${showEndpoint(host, port)}`
  if (!URL.canParse(origin)) throw new GateError(`${quote(host)} is not a host name`, { attribute: 'url' })
  return probe(address, context, async (signal) => {
    const raw = await (tls
      ? connectForTls(new URL(origin), context.project, signal)
      : connect({ host, port }, signal))
    context.pace(COSTLY_PACE)
    const socket = tls ? await secure(raw, host, { ...tls, ALPNProtocols: ['h2'] }, signal) : raw
    const response = await call(socket, origin, input).catch((error: unknown) => {
      throw toNetworkError(error, raw)
    })
    return judge(response, input.service)
  })
}

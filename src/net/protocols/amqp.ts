import net from 'node:net'
import { verdict } from '../../engine/model/explanation.js'
import { messageOf } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { type ProbeVerdict, Unreachable } from '../probe.js'
import { CLOSED } from '../transport/failure.js'
import { secure, type TlsSettings } from '../transport/tls.js'
import { badAddress, type Service, type ServiceCheck, serviceOf } from './service.js'
import {
  probeServers,
  demandsLogin,
  type Link,
  notThisServer,
  endpointsOf,
  readReply,
  refusesLogin,
  tlsByScheme,
  rejectsClient,
} from './session.js'

const SECURE_SCHEMES = ['amqps', 'amqp+ssl', 'pyamqps']
const SCHEMES = ['amqp', ...SECURE_SCHEMES, 'pyamqp', 'librabbitmq']
const PROTOCOL_HEADER = Buffer.from('AMQP\x00\x00\x09\x01', 'latin1')
/** Matches a method frame on channel 0, its length, and Connection.Start, with which a broker requests a login. */
const START_FRAME = /^010000.{8}000a000a/
const START_BYTES = 11

async function greet(socket: net.Socket): Promise<void> {
  socket.write(PROTOCOL_HEADER)
  const reply = await readReply(socket, (bytes) => bytes.length >= START_BYTES || bytes[0] !== 1)
  socket.destroy()
  if (!START_FRAME.test(reply.toString('hex', 0, START_BYTES))) throw notThisServer('an AMQP 0-9-1 broker')
}

function judgeRefusal(error: unknown, vhost: string): ProbeVerdict {
  const message = messageOf(error)
  const [, refusal] = /^Handshake terminated by server: .*? with message "(.*)"$/s.exec(message) ?? []
  if (refusal !== undefined) return refusesLogin(refusal)
  if (message.startsWith('Expected ConnectionOpenOk'))
    return rejectsClient(`accepts the login, but does not open the virtual host ${quote(vhost)} to it`)
  throw message.startsWith('Socket closed abruptly') ? new Unreachable(CLOSED) : error
}

/** The driver opens its own connection, so it is given the IP address that has just responded. */
async function logIn(
  { user = 'guest', password, database: vhost = '/' }: Service,
  peer: { hostname?: string; port?: number },
  tls: TlsSettings | undefined,
  { endpoint: { name }, signal }: Link,
): Promise<ProbeVerdict> {
  const { connect } = await import('amqplib')
  const socketOptions = { ...tls, servername: net.isIP(name) ? undefined : name, signal, noDelay: true }
  try {
    const connection = await connect(
      {
        ...peer,
        protocol: tls ? 'amqps' : 'amqp',
        username: user,
        password,
        vhost: encodeURIComponent(vhost),
      },
      socketOptions,
    )
    connection.on('error', () => undefined)
    await connection.createChannel()
    await connection.close()
    return verdict(true, `accepts the login${tls ? ' over TLS' : ''}`)
  } catch (error) {
    return judgeRefusal(error, vhost)
  }
}

export const checkAmqp: ServiceCheck = async (input, context) => {
  const service = serviceOf(input, SCHEMES, context)
  const tls = await tlsByScheme(service, SECURE_SCHEMES, context)
  const endpoints = endpointsOf(service.servers, tls ? 5671 : 5672)
  if (endpoints.some((endpoint) => 'path' in endpoint)) throw badAddress('an AMQP broker has no Unix socket')
  return probeServers(service.shown, endpoints, context, async (socket, link) => {
    const peer = { hostname: socket.remoteAddress, port: socket.remotePort }
    await greet(tls ? await secure(socket, link.endpoint.name, tls, link.signal) : socket)
    return service.password === undefined ? demandsLogin(service) : logIn(service, peer, tls, link)
  })
}

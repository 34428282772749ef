import { promisify } from 'node:util'
import grpc from '@grpc/grpc-js'

export const [UNKNOWN, SERVING, NOT_SERVING] = [0, 1, 2]

const check = {
  path: '/grpc.health.v1.Health/Check',
  // A request is a tag, a length of one or two bytes, and the service's name.
  requestDeserialize: (bytes) => ({ service: bytes.subarray(bytes[1] < 0x80 ? 2 : 3).toString() }),
  responseSerialize: ({ state }) => Buffer.from(state === UNKNOWN ? [] : [0x08, state]),
}

/**
 * `states` maps service names to their health, and tests may change it. Without it there is no health
 * service.
 */
export async function startGrpc({ states, host = '127.0.0.1', port = 0, tls, token }) {
  const server = new grpc.Server()
  const respond = ({ request: { service }, metadata }, done) => {
    if (token && metadata.get('authorization')[0] !== token)
      done({ code: grpc.status.UNAUTHENTICATED, details: 'who is it?' })
    else if (Object.hasOwn(states, service)) done(null, { state: states[service] })
    else done({ code: grpc.status.NOT_FOUND })
  }
  if (states) server.addService({ check }, { check: respond })
  const credentials = tls
    ? grpc.ServerCredentials.createSsl(null, [
        { cert_chain: Buffer.from(tls.cert), private_key: Buffer.from(tls.key) },
      ])
    : grpc.ServerCredentials.createInsecure()
  const bound = await promisify(server.bindAsync).call(server, `${host}:${port}`, credentials)
  return { port: bound, stop: () => server.forceShutdown() }
}

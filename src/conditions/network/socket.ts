import { file, integer, optional, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { finding } from '../../engine/answers/explanation.js'
import { GateError } from '../../support/errors.js'
import { showEndpoint } from '../../net/hosts.js'
import { showPath } from '../../support/paths.js'
import { probe } from '../../net/probe.js'
import type { Endpoint } from '../../net/transport/connect.js'

function endpointOf(
  server: string | undefined,
  port: number | undefined,
  path: string | undefined,
): Endpoint {
  if (path !== undefined) {
    if (server === undefined && port === undefined) return { path }
    throw new GateError('socket takes a server and a port, or a path, not both')
  }
  if (server === undefined || port === undefined)
    throw new GateError("socket needs a server and a port, as in socket('localhost', 5432), or a path")
  if (port < 1 || port > 65_535)
    throw new GateError(`the port ${port} is not between 1 and 65535`, { attribute: 'port' })
  // As in Java, no name means this machine.
  return { host: server || 'localhost', port }
}

export const socket = condition({
  name: 'socket',
  summary: 'A TCP port or a Unix socket accepts connections.',
  example: "socket('localhost', 5432)",
  attributes: {
    server: optional(text, 'The host name or address.'),
    port: optional(integer, 'The port.'),
    path: optional(file, 'A Unix socket or a Windows named pipe, in place of `server` and `port`.'),
  },
  positional: ['server', 'port'],
  async evaluate({ server, port, path }, context) {
    const endpoint = endpointOf(server, port, path)
    const target =
      'path' in endpoint
        ? { shown: showPath(context.project, endpoint.path) }
        : { shown: showEndpoint(endpoint.host, endpoint.port), host: endpoint.host }
    const { connect } = await import('../../net/transport/connect.js')
    return probe(target, context, async (signal) => {
      const connection = await connect(endpoint, signal)
      connection.destroy()
      return finding(true, 'accepts connections')
    })
  },
})

import { optional, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { parseServer } from '../../net/address.js'
import { tlsAttributes } from '../../net/request-attributes.js'
import { headerSlot } from '../../resources/single/header.js'

export const grpc = condition({
  name: 'grpc',
  summary: 'A gRPC server answers the standard health check with SERVING.',
  example: "grpc('grpc://localhost:50051', service='shop.Orders')",
  attributes: {
    url: required(
      searchTerm(text),
      'The server, as `grpc://host:port` or `host:port`, or for TLS `grpcs://host:port`.',
    ),
    service: optional(searchTerm(text), 'The service to check. The default is the whole server.', ''),
    ...tlsAttributes,
  },
  positional: ['url', 'service'],
  children: headerSlot,
  async evaluate(input, context) {
    const address = parseServer(input.url, ['grpc', 'grpcs', 'http', 'https'], context.project.run.secrets)
    const { checkGrpc } = await import('../../net/protocols/grpc.js')
    return checkGrpc(address, input, context)
  },
})

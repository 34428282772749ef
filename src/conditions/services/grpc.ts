import { optional, required, text } from '../../engine/attributes.js'
import { condition } from '../../engine/definition.js'
import { parseServer } from '../network/address.js'
import { headerSlot, tlsAttributes } from '../network/attributes.js'

export const grpc = condition({
  name: 'grpc',
  summary: 'A gRPC server answers the standard health check with SERVING.',
  example: "grpc('grpc://localhost:50051', service='shop.Orders')",
  attributes: {
    url: required(text, 'The server, as `grpc://host:port` or `host:port`, or for TLS `grpcs://host:port`.'),
    service: optional(text, 'The service to ask about; without it, the server as a whole.', ''),
    ...tlsAttributes,
  },
  positional: ['url', 'service'],
  children: headerSlot,
  async evaluate(input, context) {
    const address = parseServer(input.url, ['grpc', 'grpcs', 'http', 'https'], context.project.run.secrets)
    const { checkGrpc } = await import('./protocols/grpc.js')
    return checkGrpc(address, input, context)
  },
})

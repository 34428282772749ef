import { duration, optional, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { parseServer } from '../../net/address.js'
import { tlsAttributes } from '../../net/request-attributes.js'

export const certificate = condition({
  name: 'certificate',
  summary: "A server's TLS certificate is trusted, and does not expire soon.",
  example: "certificate('https://example.com', validFor='14d')",
  attributes: {
    url: required(searchTerm(text), 'The server, as `https://host`, `tls://host:port` or `host:port`.'),
    validFor: optional(duration, 'How long it and its issuers must stay valid, such as `30d`.', 0),
    ...tlsAttributes,
    insecure: { ...tlsAttributes.insecure, summary: 'Check only the dates, and not the issuer or the name.' },
  },
  positional: ['url', 'validFor'],
  async evaluate(input, context) {
    const schemes = ['https', 'tls', 'wss', 'grpcs', 'rediss', 'amqps', 'ldaps']
    const address = parseServer(input.url, schemes, context.project.run.secrets)
    const { checkCertificate } = await import('./certificate-check.js')
    return checkCertificate(address, input, context)
  },
})

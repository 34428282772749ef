import { file, flag, optional, required, text } from '../../engine/attributes.js'
import { type Input, part } from '../../engine/definition.js'
import { many } from '../../engine/slots.js'
import { GateError } from '../../support/errors.js'
import { isPrintable } from '../../support/unprintable.js'
import { quote } from '../../support/wording.js'

export const tlsAttributes = {
  insecure: optional(flag, 'Accept any TLS certificate.', false),
  ca: optional(text, 'The only certificates to trust: a PEM file, or PEM text.'),
  cert: optional(text, 'A client certificate: a PEM file, or PEM text.'),
  key: optional(text, 'The private key of `cert`, where that does not hold it too.'),
}

export type TlsInput = Input<typeof tlsAttributes>

export interface Header {
  /** In lower case. */
  name: string
  value: string
}

const AUTHORISING = /auth|cookie|token|secret|passw|key|session|signature|credential|jwt/
const SET_BY_THE_CONNECTION = ['content-length', 'transfer-encoding', 'keep-alive', 'upgrade', 'expect']

const header = part({
  name: 'header',
  summary: 'A header to send. The value of one that authorises is shown nowhere.',
  attributes: { name: required(text, 'Its name.'), value: required(text, 'Its value.') },
  positional: ['name', 'value'],
  evaluate({ name: written, value }, { project }): Header {
    const name = written.toLowerCase()
    if (AUTHORISING.test(name)) {
      for (const secret of [value, value.replace(/^\s*(basic|bearer|token)\s+/i, '')])
        project.run.secrets.add(secret, 'credential')
    }
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
      throw new GateError("a header's name is one word, without a colon", { attribute: 'name' })
    if (SET_BY_THE_CONNECTION.includes(name))
      throw new GateError(`the header ${quote(written)} cannot be set`, { attribute: 'name' })
    if (!isPrintable(value)) {
      const message = `the value of the header ${written} holds a line end or another control character`
      throw new GateError(message, { attribute: 'value' })
    }
    return { name, value: value.trim() }
  },
})

export const headerSlot = { header: many(header, 'Headers to send.') }

/** What shapes a request, for `http` and `url` alike. */
export const requestAttributes = {
  requestMethod: optional(
    text,
    'GET, HEAD, POST, PUT, DELETE, OPTIONS or TRACE; POST where there is a `body`.',
  ),
  body: optional(text, 'The text to send.'),
  followRedirects: optional(flag, 'Whether redirects are followed.', true),
  socketPath: optional(file, "A Unix socket to connect to, in place of the URL's host."),
  ...tlsAttributes,
}

export type RequestInput = Input<typeof requestAttributes, typeof headerSlot>

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'DELETE', 'OPTIONS', 'TRACE']

export function methodOf({ requestMethod, body }: RequestInput, syntax: 'xml' | 'expression'): string {
  const method = requestMethod?.toUpperCase() ?? (body === undefined ? 'GET' : 'POST')
  // Ant refuses PATCH.
  const known = syntax === 'xml' ? METHODS : [...METHODS, 'PATCH']
  if (known.includes(method)) return method
  throw new GateError(`${quote(requestMethod ?? '')} is not one of the methods ${known.join(', ')}`, {
    attribute: 'requestMethod',
  })
}

import { file, flag, optional, text, withEffect } from '../engine/declaring/attributes.js'
import type { Input } from '../engine/declaring/definition.js'
import { GateError } from '../support/errors.js'
import { quote } from '../support/wording.js'

export const tlsAttributes = {
  insecure: optional(flag, 'Accept any TLS certificate.', false),
  ca: optional(text, 'The only certificates to trust: a PEM file, or PEM text.'),
  cert: optional(text, 'A client certificate: a PEM file, or PEM text.'),
  key: optional(text, 'The private key for `cert`, if `cert` does not include it.'),
}

export type TlsInput = Input<typeof tlsAttributes>

export interface Header {
  /** In lower case. */
  name: string
  value: string
}

/** The request attributes that `http`, `url` and `response` share. */
export const requestAttributes = {
  requestMethod: withEffect(
    optional(text, 'GET, HEAD, POST, PUT, DELETE, OPTIONS or TRACE; POST where there is a `body`.'),
    (method) => !/^(GET|HEAD|OPTIONS|TRACE)$/i.test(method),
  ),
  body: withEffect(optional(text, 'The text to send.')),
  followRedirects: optional(flag, 'Whether redirects are followed.', true),
  http2: optional(
    flag,
    'Use only HTTP/2. By default, HTTP/2 is used only if the server does not support HTTP/1.1.',
    false,
  ),
  socketPath: optional(file, "A Unix socket to connect to, in place of the URL's host."),
  ...tlsAttributes,
}

export type RequestInput = Omit<Input<typeof requestAttributes>, 'http2'> & {
  http2?: boolean
  header: Header[]
}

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

import type net from 'node:net'
import { codeOf, GateError, messageOf, NotYet } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { stillRunning, Unreachable } from '../probe.js'

export const REFUSED = 'refused the connection'
export const CLOSED = 'closed the connection without a complete answer'
export const NOT_HTTP = 'answered with something that is not HTTP'
export const NO_HTTP2 = 'does not speak HTTP/2'
export const UNKNOWN_HOST = 'cannot be found: the host name does not resolve'

const UNTRUSTED = 'name its issuer with ca, or skip the check with insecure'
const NO_CLIENT_CERTIFICATE = 'demands a client certificate that it trusts; give one with cert and key'

const GOT_NO_CERTIFICATE =
  'asked for a client certificate, and hung up when it got none; give one with cert and key'

const MESSAGES: [code: RegExp, message: string][] = [
  [/^ECONNREFUSED$/, REFUSED],
  [/^(ECONNRESET|EPIPE|ECONNABORTED)$/, CLOSED],
  [/^ETIMEDOUT$/, 'gave no answer before the connection timed out'],
  [
    /^(EHOSTUNREACH|ENETUNREACH|EHOSTDOWN|EADDRNOTAVAIL|EAFNOSUPPORT)$/,
    'cannot be reached: there is no route to it',
  ],
  [/^(ENOENT|ENOTDIR)$/, 'is not there: the socket does not exist'],
  [/^ENOTSOCK$/, 'is not a socket'],
  [/^ERR_HTTP2_ERROR$|ALERT_NO_APPLICATION_PROTOCOL$/, NO_HTTP2],
  [/^ERR_HTTP2_(STREAM|SESSION|GOAWAY)_/, CLOSED],
  [/HEADERS?_OVERFLOW$/, 'answered with more headers than the limit of 256 KiB'],
  [/^HPE_/, NOT_HTTP],
  [/^Z_|^ERR__ERROR_|^ERR_BROTLI/, 'answered with a body that cannot be decompressed'],
  [/SELF_SIGNED/, `has a self-signed certificate; ${UNTRUSTED}`],
  [
    /^UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)|^CERT_SIGNATURE/,
    `has a certificate from an unknown issuer; ${UNTRUSTED}`,
  ],
  [/^CERT_HAS_EXPIRED$/, 'has a certificate that has expired'],
  [/^CERT_NOT_YET_VALID$/, 'has a certificate that is not valid yet'],
  [
    /^ERR_TLS_CERT_ALTNAME_INVALID$/,
    'has a certificate for another name; use that name, or skip the check with insecure',
  ],
  [
    /^ERR_SSL_(WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG|UNKNOWN_PROTOCOL)$/,
    'does not speak TLS on this port',
  ],
  [/^ERR_SSL_.*ALERT_(CERTIFICATE_REQUIRED|BAD_CERTIFICATE|UNKNOWN_CA)$/, NO_CLIENT_CERTIFICATE],
]

const INVALID_REQUEST = /^ERR_(INVALID_CHAR|INVALID_HTTP_TOKEN|UNESCAPED_CHARACTERS)$/

/** Whether this machine has run out of a resource, which says nothing about the server. */
export const isLocalError = (error: unknown): boolean =>
  /^(EMFILE|ENFILE|ENOMEM|ENOBUFS)$/.test(codeOf(error) ?? '')

function describeError(error: unknown): GateError {
  if (error instanceof GateError) return error
  const code = codeOf(error)
  if (isLocalError(error)) return new NotYet(`this machine cannot open another connection (${code})`)
  if (INVALID_REQUEST.test(code ?? ''))
    return new GateError(`the request cannot be sent: ${messageOf(error)}`)
  const message = MESSAGES.find(([pattern]) => pattern.test(code ?? ''))?.[1]
  const doubt = message?.includes('certificate') ? stillRunning('fails the TLS handshake') : undefined
  return new Unreachable(message ?? `failed with ${code ?? quote(messageOf(error))}`, { doubt })
}

/** How each TLS handshake went, by its TCP socket. The protocol on top of TLS may see only a closed connection. */
export const handshakes = new WeakMap<net.Socket, { lacksCertificate: boolean; error?: unknown }>()

/** Turns an error of a socket or driver into a readable one. `socket` is the TCP socket under any TLS. */
export function toNetworkError(error: unknown, socket?: net.Socket): GateError {
  const failure = describeError(error)
  const handshake = socket && handshakes.get(socket)
  if (!handshake || !(failure.message === CLOSED || /^ERR_SSL_.*ALERT/.test(codeOf(error) ?? '')))
    return failure
  const cause = describeError(handshake.error ?? error)
  const message = handshake.lacksCertificate ? GOT_NO_CERTIFICATE : cause.message
  if (!message.includes('client certificate')) return failure
  // The error object is reused, since the caller decides by its class whether to try HTTP/2.
  return Object.assign(failure, { message, doubt: stillRunning('fails the TLS handshake') })
}

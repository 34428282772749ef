/** What the HTTP clients have in common. Each makes one exchange on a connection that is open already. */
import { isUtf8 } from 'node:buffer'
import type { IncomingHttpHeaders } from 'node:http'
import { Unreachable } from '../probe.js'

export const MAX_HEADER_BYTES = 256 * 1024

export interface RawRequest {
  method: string
  path: string
  /** Names in lower case and their values, in turn. They include `host`. */
  headers: string[]
  body?: Buffer
}

export interface RawResponse {
  statusCode: number
  headers: IncomingHttpHeaders
  body: AsyncIterable<Buffer>
}

function decoded(value: string): string {
  const bytes = Buffer.from(value, 'latin1')
  return bytes.toString('latin1') === value && isUtf8(bytes) ? bytes.toString() : value
}

/** Undici reads headers as UTF-8, and Node's own clients as Latin-1. */
export const decodedHeaders = (headers: IncomingHttpHeaders): IncomingHttpHeaders =>
  Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [
      name,
      Array.isArray(value) ? value.map(decoded) : decoded(String(value)),
    ]),
  )

/** The server has shown, before it took the request, that it may have nothing but HTTP/2. */
export class MaybeHttp2 extends Unreachable {}

// What the HTTP/1.1 and HTTP/2 clients share. Each sends one request on a connection that is already open.
import { isUtf8 } from 'node:buffer'
import type { IncomingHttpHeaders } from 'node:http'
import { Unreachable } from '../probe.js'

export const MAX_HEADER_BYTES = 256 * 1024

export interface RawRequest {
  method: string
  path: string
  /** Lower-case names alternating with their values. They include `host`. */
  headers: string[]
  body?: Buffer
}

export interface RawResponse {
  statusCode: number
  headers: IncomingHttpHeaders
  body: AsyncIterable<Buffer>
}

function decodeValue(value: string): string {
  const bytes = Buffer.from(value, 'latin1')
  return bytes.toString('latin1') === value && isUtf8(bytes) ? bytes.toString() : value
}

/** Node reads header values as Latin-1. This decodes the values that are valid UTF-8. */
export const decodeHeaders = (headers: IncomingHttpHeaders): IncomingHttpHeaders =>
  Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [
      name,
      Array.isArray(value) ? value.map(decodeValue) : decodeValue(String(value)),
    ]),
  )

/** The server did not process the request and may support only HTTP/2, so the request can be sent again. */
export class MaybeHttp2 extends Unreachable {}

/** What the HTTP clients have in common. Each makes one exchange on a connection that is open already. */
import type { IncomingHttpHeaders } from 'node:http'
import { Unreachable } from '../probe.js'

export const MAX_HEADER_BYTES = 256 * 1024

export interface Question {
  method: string
  path: string
  /** Names in lower case and their values, in turn. They include `host`. */
  headers: string[]
  body?: Buffer
}

export interface Answer {
  statusCode: number
  headers: IncomingHttpHeaders
  body: AsyncIterable<Buffer>
}

/** The server has shown, before it took the request, that it may have nothing but HTTP/2. */
export class MaybeHttp2 extends Unreachable {}

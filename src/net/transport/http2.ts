import http2 from 'node:http2'
import type net from 'node:net'
import { codeOf, GateError } from '../../support/errors.js'
import { Unreachable } from '../probe.js'
import type { Header } from '../request-attributes.js'
import { CLOSED } from './failure.js'

export interface Http2Answer {
  statusCode: number
  /** Trailers join them once the body has been read. */
  headers: http2.IncomingHttpHeaders
  body: AsyncIterable<Buffer>
}

/** One request on an open connection. The session ends with the connection. */
export function requestOnHttp2(
  socket: net.Socket,
  url: URL,
  { method, headers, body }: { method: string; headers: Header[]; body?: string | Buffer },
): Promise<Http2Answer> {
  const fields: Record<string, string | string[]> = { ':method': method, ':path': url.pathname + url.search }
  for (const { name, value } of headers) {
    if (name === 'host') fields[':authority'] = value
    else if (name !== 'connection') fields[name] = [fields[name] ?? [], value].flat()
  }
  if (body !== undefined) fields['content-length'] = String(Buffer.byteLength(body))
  return new Promise<Http2Answer>((resolve, reject) => {
    if (socket.destroyed) throw new Unreachable(CLOSED)
    const session = http2.connect(url.origin, { createConnection: () => socket }).on('error', reject)
    const stream = session.request(fields, { endStream: body === undefined })
    async function* read(): AsyncGenerator<Buffer> {
      yield* stream
      // Node ends a stream in silence when its connection is lost.
      if (stream.rstCode) throw new Unreachable(CLOSED)
    }
    stream
      .on('error', reject)
      .on('close', () => setImmediate(reject, new Unreachable(CLOSED)))
      .on('response', (answered) => {
        stream.on('trailers', (trailers) => Object.assign(answered, trailers))
        resolve({ statusCode: Number(answered[':status']), headers: answered, body: read() })
      })
    if (body !== undefined) stream.end(body)
  }).catch((error: unknown) => {
    throw error instanceof TypeError
      ? new GateError(`a header cannot be sent over HTTP/2 (${codeOf(error)})`)
      : error
  })
}

import http2 from 'node:http2'
import type net from 'node:net'
import { codeOf, GateError } from '../../support/errors.js'
import { Unreachable } from '../probe.js'
import { CLOSED } from './failure.js'
import type { RawResponse, RawRequest } from './message.js'

/** The session ends with the connection. Trailers join the headers once the body has been read. */
export function requestOnHttp2(
  socket: net.Socket,
  origin: string,
  { method, path, headers, body }: RawRequest,
): Promise<RawResponse> {
  const fields: Record<string, string | string[]> = { ':method': method, ':path': path }
  for (let at = 0; at < headers.length; at += 2) {
    const [name = '', value = ''] = headers.slice(at, at + 2)
    if (name === 'host') fields[':authority'] = value
    else if (name !== 'connection') fields[name] = [fields[name] ?? [], value].flat()
  }
  if (body !== undefined) fields['content-length'] = String(body.length)
  return new Promise<RawResponse>((resolve, reject) => {
    if (socket.destroyed) throw new Unreachable(CLOSED)
    const session = http2.connect(origin, { createConnection: () => socket }).on('error', reject)
    const stream = session.request(fields, { endStream: body === undefined })
    async function* read(): AsyncGenerator<Buffer> {
      yield* stream
      // Node ends a stream without an error when its connection is lost.
      if (stream.rstCode) throw new Unreachable(CLOSED)
    }
    stream
      .on('error', reject)
      .on('close', () => setImmediate(reject, new Unreachable(CLOSED)))
      .on('response', (received) => {
        stream.on('trailers', (trailers) => void Object.assign(received, trailers))
        resolve({ statusCode: Number(received[':status']), headers: received, body: read() })
      })
    if (body !== undefined) stream.end(body)
  }).catch((error: unknown) => {
    throw error instanceof TypeError
      ? new GateError(`a header cannot be sent over HTTP/2 (${codeOf(error)})`)
      : error
  })
}

/** For a direct request without TLS, as to a local service: loading undici takes several times as long as that does. */
import http from 'node:http'
import type net from 'node:net'
import { Duplex } from 'node:stream'
import { Unreachable } from '../probe.js'
import { CLOSED, failureOf, NOT_HTTP } from './failure.js'
import { type RawResponse, MAX_HEADER_BYTES, MaybeHttp2, type RawRequest } from './message.js'

/** A SETTINGS frame on stream 0, with which an HTTP/2 server greets. */
const HTTP2_GREETING = /^0000..040000000000/

/**
 * Node 24 hangs up on a socket that already has something to read, as after an HTTP/2 greeting or the early answer
 * of `nc -l`. This one reads nothing until it is asked to.
 */
function heldBack(socket: net.Socket, onData: (chunk: Buffer) => void): Duplex {
  let isReading = false
  const held = new Duplex({
    read() {
      if (!isReading) socket.on('data', onData).on('data', (chunk) => held.push(chunk) || socket.pause())
      isReading = true
      socket.resume()
    },
    write: (chunk: Buffer, _encoding, done) => socket.write(chunk, () => done()),
    destroy(error, done) {
      socket.destroy()
      done(error)
    },
  })
  socket
    .on('end', () => held.push(null))
    .on('error', (error) => held.destroy(error))
    .on('close', () => socket.readableEnded || held.destroy())
  return held.on('error', () => undefined)
}

export function requestOn(
  socket: net.Socket,
  { method, path, headers, body }: RawRequest,
): Promise<RawResponse> {
  const lines = [...headers]
  if (!headers.includes('connection')) lines.push('connection', 'keep-alive')
  if (body ?? !/^(GET|HEAD)$/.test(method)) lines.push('content-length', String(body?.length ?? 0))
  return new Promise((resolve, reject) => {
    if (socket.destroyed || socket.readableEnded) throw new Unreachable(CLOSED)
    // Mock servers often end their lines with a bare \n, and a connection that is used once can smuggle nothing.
    const parsing = { insecureHTTPParser: true, maxHeaderSize: MAX_HEADER_BYTES }
    let start = ''
    const noteStart = (chunk: Buffer): void => {
      if (start.length < 5) start = (start + chunk.toString('latin1')).trimStart().slice(0, 5)
    }
    http
      .request({
        createConnection: () => heldBack(socket, noteStart),
        method,
        path,
        headers: lines,
        ...parsing,
      })
      .on('error', (error: Error & { rawPacket?: Buffer }) => {
        const isHttp2 = HTTP2_GREETING.test(error.rawPacket?.toString('hex', 0, 9) ?? '')
        reject(isHttp2 ? new MaybeHttp2(failureOf(error).message) : error)
      })
      .on('close', () => reject(new Unreachable(CLOSED)))
      .on('response', (answer) => {
        const { statusCode = 0, headers } = answer.on('error', () => undefined)
        // Node's parser also takes RTSP and ICE, and any three digits for a status.
        if (start !== 'HTTP/' || statusCode < 100) reject(new Unreachable(NOT_HTTP))
        else resolve({ statusCode, headers, body: answer })
      })
      .end(body)
  })
}

let rehearsal: Promise<unknown> | undefined

/** One exchange in memory while a wait has time to spare, so that the real answer finds the code compiled. */
export function rehearse(): void {
  if (rehearsal) return
  const server = new Duplex({
    read: () => undefined,
    write(_chunk, _encoding, done) {
      setImmediate(() => server.push('HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok'))
      done()
    },
  })
  rehearsal = requestOn(server as net.Socket, { method: 'GET', path: '/', headers: [] })
    .catch(() => undefined)
    .finally(() => server.destroy())
}

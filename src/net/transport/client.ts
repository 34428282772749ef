// HTTP/1.1 on a connection that is already open. It uses node:http, because loading undici would add more than 35 ms.
import http from 'node:http'
import type net from 'node:net'
import { Duplex } from 'node:stream'
import { Unreachable } from '../probe.js'
import { CLOSED, toNetworkError, NOT_HTTP } from './failure.js'
import { type RawResponse, MAX_HEADER_BYTES, MaybeHttp2, type RawRequest } from './message.js'

/** A SETTINGS frame on stream 0, which is the first thing that an HTTP/2 server sends. */
const HTTP2_GREETING = /^0000..040000000000/

/**
 * Node 24's HTTP client closes a socket that already has unread data, such as an HTTP/2 greeting or the early
 * response of `nc -l`. This wrapper passes data on only once the client starts to read.
 */
function deferReading(socket: net.Socket, onData: (chunk: Buffer) => void): Duplex {
  let isReading = false
  const wrapper = new Duplex({
    read() {
      if (!isReading) socket.on('data', onData).on('data', (chunk) => wrapper.push(chunk) || socket.pause())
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
    .on('end', () => wrapper.push(null))
    .on('error', (error) => wrapper.destroy(error))
    .on('close', () => socket.readableEnded || wrapper.destroy())
  return wrapper.on('error', () => undefined)
}

/** `isLenient` accepts lines that end with a bare \n, as those of local mock servers often do. */
export function requestOn(
  socket: net.Socket,
  { method, path, headers, body }: RawRequest,
  isLenient = false,
): Promise<RawResponse> {
  const lines = [...headers]
  if (!headers.includes('connection')) lines.push('connection', 'keep-alive')
  if (body ?? !/^(GET|HEAD)$/.test(method)) lines.push('content-length', String(body?.length ?? 0))
  return new Promise((resolve, reject) => {
    if (socket.destroyed || socket.readableEnded) throw new Unreachable(CLOSED)
    // Lenient parsing allows no request smuggling here, since each connection is used only once.
    const parsing = { insecureHTTPParser: isLenient, maxHeaderSize: MAX_HEADER_BYTES }
    let start = ''
    const noteStart = (chunk: Buffer): void => {
      if (start.length < 5) start = (start + chunk.toString('latin1')).trimStart().slice(0, 5)
    }
    http
      .request({
        createConnection: () => deferReading(socket, noteStart),
        method,
        path,
        headers: lines,
        ...parsing,
      })
      .on('error', (error: Error & { rawPacket?: Buffer }) => {
        const isHttp2 = HTTP2_GREETING.test(error.rawPacket?.toString('hex', 0, 9) ?? '')
        reject(isHttp2 ? new MaybeHttp2(toNetworkError(error).message) : error)
      })
      .on('close', () => reject(new Unreachable(CLOSED)))
      .on('response', (response) => {
        const { statusCode = 0, headers } = response.on('error', () => undefined)
        // Node's parser also accepts RTSP and ICE, and any three digits as a status.
        if (start !== 'HTTP/' || statusCode < 100) reject(new Unreachable(NOT_HTTP))
        else resolve({ statusCode, headers, body: response })
      })
      .end(body)
  })
}

/** Asks a proxy for a tunnel, and resolves to the status of the proxy's response. */
export function requestTunnel(socket: net.Socket, authority: string, headers: string[]): Promise<number> {
  return new Promise((resolve, reject) => {
    if (socket.destroyed || socket.readableEnded) throw new Unreachable(CLOSED)
    http
      .request({
        createConnection: () => socket,
        method: 'CONNECT',
        path: authority,
        headers: ['host', authority, ...headers],
        maxHeaderSize: MAX_HEADER_BYTES,
      })
      .on('error', reject)
      .on('connect', ({ statusCode = 0 }, _, firstBytes) => {
        socket.unshift(firstBytes)
        resolve(statusCode)
      })
      .end()
  })
}

let isWarm = false

/**
 * Runs one request in memory during a wait, so that the code is loaded and compiled when the server is up. That saves
 * 10 ms.
 */
export function warmUp(): void {
  if (isWarm) return
  isWarm = true
  const server = new Duplex({
    read: () => undefined,
    write(_chunk, _encoding, done) {
      setImmediate(() => server.push('HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok'))
      done()
    },
  })
  void requestOn(server as net.Socket, { method: 'GET', path: '/', headers: [] }, true)
    .catch(() => undefined)
    .finally(() => server.destroy())
}

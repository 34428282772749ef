import type net from 'node:net'
import { Duplex } from 'node:stream'
import type { Dispatcher } from 'undici'
import connectThrough from 'undici/lib/api/api-connect.js'
import request from 'undici/lib/api/api-request.js'
import Client from 'undici/lib/dispatcher/client.js'
import { delayWasmOptimisation } from '../../support/wasm-tiering.js'
import { Unreachable } from '../probe.js'
import { CLOSED } from './failure.js'

const MAX_HEADER_BYTES = 256 * 1024

delayWasmOptimisation()

/** A client for one exchange on a connection that is open already, so that a refused attempt needs none. */
function clientOn(socket: net.Socket): Client {
  return new Client('http://unused', {
    connect: (_, done) =>
      queueMicrotask(() => (socket.destroyed ? done(new Unreachable(CLOSED), null) : done(null, socket))),
    headersTimeout: 0,
    bodyTimeout: 0,
    maxHeaderSize: MAX_HEADER_BYTES,
  })
}

/** Undici misses a connection that closes while its parser is still being compiled, and would wait for ever. */
function unlessClosed<T>(socket: net.Socket, answer: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    answer.then(resolve, reject)
    socket.once('close', () => setImmediate(reject, new Unreachable(CLOSED)))
  })
}

/** The headers must include `host`. */
export async function requestOn(
  socket: net.Socket,
  options: { method: string; path: string; headers: string[]; body?: string },
): Promise<Dispatcher.ResponseData> {
  const answer = request.call(clientOn(socket), { ...options, method: options.method as 'GET' })
  const response = await unlessClosed(socket, answer)
  response.body.on('error', () => undefined)
  return response
}

/** Asks a proxy for a tunnel, and resolves to the status of its answer. */
export async function tunnelOn(socket: net.Socket, authority: string, headers: string[]): Promise<number> {
  const options = { path: authority, headers: ['host', authority, ...headers] }
  return (await unlessClosed(socket, connectThrough.call(clientOn(socket), options))).statusCode
}

let rehearsal: Promise<unknown> | undefined

/** One exchange in memory while a wait has time to spare, so that the real answer finds its parser compiled. */
export function rehearse(): void {
  if (rehearsal) return
  const server = new Duplex({
    read: () => undefined,
    write(_chunk, _encoding, done) {
      setImmediate(() => server.push('HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok'))
      done()
    },
  })
  rehearsal = requestOn(server as net.Socket, { method: 'GET', path: '/', headers: ['host', 'unused'] })
    .catch(() => undefined)
    .finally(() => server.destroy())
}

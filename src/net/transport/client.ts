import type net from 'node:net'
import connectThrough from 'undici/lib/api/api-connect.js'
import request from 'undici/lib/api/api-request.js'
import Client from 'undici/lib/dispatcher/client.js'
import { delayWasmOptimisation } from '../../support/wasm-tiering.js'
import { Unreachable } from '../probe.js'
import { CLOSED } from './failure.js'
import { type RawResponse, MAX_HEADER_BYTES, type RawRequest } from './message.js'

const INTERIM_ANSWERS = /^(HTTP\/1\.\d 1\d\d\b.*?\r\n\r\n)*(HTTP\/1\.\d 100\b)?/s

delayWasmOptimisation()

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

/** Undici hangs up on a 100 Continue that it did not ask for, but skips any other interim answer, such as a 102. */
function disguiseContinue(socket: net.Socket): void {
  socket.on('readable', function look() {
    const bytes = socket.read() as Buffer | null
    if (!bytes) return
    const [interim = ''] = INTERIM_ANSWERS.exec(bytes.toString('latin1', 0, 1024)) ?? []
    const disguised = interim.replace(/^(HTTP\/1\.\d) 100/gm, '$1 102')
    if (disguised === interim) socket.off('readable', look)
    else bytes.write(disguised, 'latin1')
    socket.unshift(bytes)
  })
}

export async function requestOn(
  socket: net.Socket,
  { method, path, headers, body }: RawRequest,
): Promise<RawResponse> {
  disguiseContinue(socket)
  const options = { method: method as 'GET', path, headers, body }
  const response = await unlessClosed(socket, request.call(clientOn(socket), options))
  response.body.on('error', () => undefined)
  return response
}

/** Asks a proxy for a tunnel, and resolves to the status of its answer. */
export async function tunnelOn(socket: net.Socket, authority: string, headers: string[]): Promise<number> {
  const options = { path: authority, headers: ['host', authority, ...headers] }
  return (await unlessClosed(socket, connectThrough.call(clientOn(socket), options))).statusCode
}

import net from 'node:net'
import { freePort, listen } from '../listen.js'
import { startProcess } from './process.js'

/** A label of more than 63 characters cannot be put in a query, so this name fails without one being sent. */
export const UNKNOWN_HOST = `${'x'.repeat(64)}.service.test`

export function pipeTo(port, socket) {
  const onward = net.connect(port, '127.0.0.1').on('error', () => socket.destroy())
  socket
    .on('close', () => onward.end())
    .pipe(onward)
    .pipe(socket)
}

/** Forwards to a port as Docker's proxy does: it accepts whether or not anything listens there. */
export const forwardTo = (port, where) =>
  listen(
    net.createServer((socket) => pipeTo(port, socket)),
    where,
  )

/** Docker's own forwarder, from a port of its own to `behind`. */
export async function startDockerProxy(behind) {
  const port = await freePort()
  const ends = [
    '-host-ip',
    '127.0.0.1',
    '-host-port',
    port,
    '-container-ip',
    '127.0.0.1',
    '-container-port',
    behind,
  ]
  // It reports its start on a fourth descriptor.
  const server = startProcess('docker-proxy', ends.map(String), { stdio: ['ignore', 'pipe', 'pipe', 'pipe'] })
  await server.listening(port)
  return { ...server, port }
}

import net from 'node:net'
import { freePort, listen } from '../listen.js'
import { startProcess } from './process.js'

/**
 * A label of more than 63 characters does not fit in a DNS query, so this name fails without any query being
 * sent.
 */
export const UNKNOWN_HOST = `${'x'.repeat(64)}.service.test`

export function pipeTo(port, socket) {
  const onward = net.connect(port, '127.0.0.1').on('error', () => socket.destroy())
  socket
    .on('close', () => onward.end())
    .pipe(onward)
    .pipe(socket)
}

/**
 * Forwards to a port as Docker's proxy does: it accepts connections whether or not anything listens on that
 * port.
 */
export const forwardTo = (port, where) =>
  listen(
    net.createServer((socket) => pipeTo(port, socket)),
    where,
  )

/** Starts Docker's real proxy, which forwards from a free port to the port `behind`. */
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
  // docker-proxy reports that it has started on file descriptor 3.
  const server = startProcess('docker-proxy', ends.map(String), { stdio: ['ignore', 'pipe', 'pipe', 'pipe'] })
  await server.listening(port)
  return { ...server, port }
}

import net from 'node:net'
import { listen } from '../listen.js'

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

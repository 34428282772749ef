import net from 'node:net'
import { codeOf, GateError, NotYet } from '../../support/errors.js'
import { bareHost, isLocalhost } from '../hosts.js'
import { onAbort } from '../../support/timers.js'
import { Unreachable } from '../probe.js'
import { CLOSED, toNetworkError, isLocalError, REFUSED, UNKNOWN_HOST } from './failure.js'

export type Endpoint = { host: string; port: number } | { path: string }

/** How long a connection to one address may be pending before the next address is tried in parallel. */
const HEAD_START_MS = 250
/** The OS truncates a longer path, and would then connect to a different socket. */
const LONGEST_SOCKET_PATH = 107

const lookups = new Map<string, Promise<string[]>>()

async function lookUp(host: string): Promise<string[]> {
  const { systemAddresses } = await import('./lookup.js')
  try {
    return await systemAddresses(host)
  } catch (error) {
    throw isLocalError(error) ? toNetworkError(error) : new Unreachable(UNKNOWN_HOST)
  } finally {
    lookups.delete(host)
  }
}

/** A host's addresses, IPv4 first. */
export async function addressesOf(name: string): Promise<string[]> {
  const host = bareHost(name)
  if (isLocalhost(host)) return ['127.0.0.1', '::1']
  if (net.isIP(host)) return [host]
  // A lookup cannot be cancelled and occupies a thread of Node's small pool, so attempts share a pending lookup.
  if (!lookups.has(host)) lookups.set(host, lookUp(host))
  return lookups.get(host) ?? []
}

/** Closes the socket when the signal aborts. An error on the socket no longer crashes the process. */
export function closeOnAbort<T extends net.Socket>(signal: AbortSignal, socket: T): T {
  const stopListening = onAbort(signal, () => socket.destroy())
  return socket.on('error', () => undefined).once('close', stopListening)
}

/** Resolves at the event, and rejects if the socket fails or closes first. */
export function untilEvent(socket: net.Socket, event: string): Promise<void> {
  return new Promise((resolve, reject) => {
    socket.once(event, resolve).once('error', reject)
    socket.once('close', () => reject(new Unreachable(CLOSED)))
  })
}

/** Polling a free port in the ephemeral range now and then connects a socket to itself. */
const isSelfConnected = (socket: net.Socket): boolean =>
  socket.localPort === socket.remotePort && socket.localAddress === socket.remoteAddress

/** Node's `autoSelectFamily` abandons an address when it tries the next, and so misses a slow server. This does not. */
function connectToAny(addresses: string[], port: number, signal: AbortSignal): Promise<net.Socket> {
  return new Promise((resolve, reject) => {
    const sockets: net.Socket[] = []
    const failures: unknown[] = []
    let timer: NodeJS.Timeout | undefined
    const stop = (winner?: net.Socket): void => {
      clearTimeout(timer)
      for (const socket of sockets) if (socket !== winner) socket.destroy()
    }
    const stopListening = onAbort(signal, () => {
      stop()
      reject(signal.reason as Error)
    })
    const fail = (error: unknown): void => {
      if (failures.push(error) < addresses.length) return tryNext()
      stopListening()
      const isRefusal = (each: unknown): boolean => codeOf(each) === 'ECONNREFUSED'
      reject(toNetworkError(failures.find(isLocalError) ?? failures.find(isRefusal) ?? failures[0]))
    }
    const tryNext = (): void => {
      clearTimeout(timer)
      const host = addresses[sockets.length]
      if (host === undefined || signal.aborted) return
      const socket = net.connect({ host, port, noDelay: true })
      if (sockets.push(socket) < addresses.length) timer = setTimeout(tryNext, HEAD_START_MS)
      socket.once('error', fail).once('connect', () => {
        if (isSelfConnected(socket)) {
          socket.resetAndDestroy()
          return fail(new Unreachable(REFUSED))
        }
        stop(socket)
        stopListening()
        resolve(closeOnAbort(signal, socket.off('error', fail)))
      })
    }
    tryNext()
  })
}

async function connectToPath(path: string, signal: AbortSignal): Promise<net.Socket> {
  if (!path.startsWith('\\\\') && Buffer.byteLength(path) > LONGEST_SOCKET_PATH)
    throw new GateError(
      `${path} is longer than the ${LONGEST_SOCKET_PATH} bytes that a socket's path may have`,
    )
  const socket = closeOnAbort(signal, net.connect({ path }))
  try {
    await untilEvent(socket, 'connect')
    return socket
  } catch (error) {
    const isDenied = /^(EACCES|EPERM)$/.test(codeOf(error) ?? '')
    throw isDenied ? new NotYet(`${path} cannot be opened: permission denied`) : toNetworkError(error)
  }
}

/** An open connection, which closes when the signal aborts. It throws `Unreachable` if connecting fails. */
export async function connect(endpoint: Endpoint, signal: AbortSignal): Promise<net.Socket> {
  if ('path' in endpoint) return connectToPath(endpoint.path, signal)
  return connectToAny(await addressesOf(endpoint.host), endpoint.port, signal)
}

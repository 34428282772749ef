import type net from 'node:net'
import type { Context } from '../../engine/declaring/context.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import type { JavaRegex } from '../../java/regex/for-element.js'
import { checkHost } from '../../net/address.js'
import { showEndpoint, splitHostPort } from '../../net/hosts.js'
import { COSTLY_PACE, probe, type ProbeVerdict, textEvidence } from '../../net/probe.js'
import { connect, type Endpoint } from '../../net/transport/connect.js'
import { GateError, toGateError } from '../../support/errors.js'
import { showPath } from '../../support/paths.js'
import { quote } from '../../support/wording.js'

interface SocketInput {
  server?: string
  port?: number
  path?: string
  send?: string
  expect?: string
  readTimeout?: number
}

/** Docker's port forwarder takes a millisecond or two to find that nothing is behind it. */
const WATCH_MS = 5
const SILENCE_AFTER_REPLY_MS = 1000
const LONGEST_REPLY = 64 * 1024
const ESCAPES: Record<string, string> = { r: '\r', n: '\n', '\\': '\\' }

function endpointOf({ server, port: ownPort, path }: SocketInput, context: Context): Endpoint {
  if (path !== undefined) {
    if (server === undefined && ownPort === undefined) return { path }
    throw new GateError('socket takes a server and a port, or a path, not both')
  }
  const { host, port } = ownPort === undefined ? splitHostPort(server ?? '') : { host: server, port: ownPort }
  // As in Java, an empty host name means localhost.
  if (host && (port !== undefined || host.includes('/'))) checkHost(host, 'server', context)
  if (host === undefined || port === undefined)
    throw new GateError("socket needs a server and a port, as in socket('localhost:5432'), or a path")
  if (Number(port) < 1 || Number(port) > 65_535)
    throw new GateError(`the port ${port} is not between 1 and 65535`, {
      attribute: ownPort === undefined ? 'server' : 'port',
    })
  return { host: host || 'localhost', port: Number(port) }
}

/** Calls back after `ms` without data. Data that arrived while the process was busy is read first. */
function afterSilence(socket: net.Socket, ms: number, callback: () => void): void {
  socket.removeAllListeners('timeout').setTimeout(ms, () => {
    const { bytesRead } = socket
    setImmediate(() => socket.bytesRead === bytesRead && callback())
  })
}

async function detectForwarder(socket: net.Socket): Promise<ProbeVerdict> {
  const isClosed = await new Promise<boolean>((resolve) => {
    const [open, closed] = [() => resolve(false), () => resolve(true)]
    afterSilence(socket.on('data', open).on('end', closed).on('close', closed), WATCH_MS, open)
  })
  if (!isClosed) return verdict(true, 'accepts connections')
  return {
    ...verdict(true, 'accepts connections, and closes them at once'),
    doubt:
      "closes each connection at once, as Docker's port forwarder does while nothing is behind it; use the " +
      "service's own condition or expect=, or if an open port is enough, write expect=''",
  }
}

function awaitReply(socket: net.Socket, regex: JavaRegex, input: SocketInput): Promise<ProbeVerdict> {
  const { expect = '', readTimeout } = input
  return new Promise((resolve, reject) => {
    let reply = ''
    const giveUp = (silent: string) => (): void => {
      const reason = reply ? `answers, but with nothing that matches ${quote(expect)}` : silent
      resolve({ ...verdict(false, reason), evidence: textEvidence('the start of the answer', reply) })
    }
    const onSilence = giveUp('accepts connections, but stays silent')
    afterSilence(socket, readTimeout ?? 0, onSilence)
    socket.on('close', giveUp('closed the connection without an answer'))
    socket.setEncoding('utf8').on('data', (text: string) => {
      reply += text
      afterSilence(socket, readTimeout ?? SILENCE_AFTER_REPLY_MS, onSilence)
      try {
        if (regex.test(reply)) resolve(verdict(true, `gives an answer that matches ${quote(expect)}`))
        else if (reply.length > LONGEST_REPLY) onSilence()
      } catch (error) {
        reject(toGateError(error))
      }
    })
  })
}

export async function checkSocket(input: SocketInput, context: Context): Promise<Verdict> {
  const { send, expect, readTimeout = 0 } = input
  const endpoint = endpointOf(input, context)
  if (readTimeout < 0) throw new GateError('the readTimeout cannot be negative', { attribute: 'readTimeout' })
  const regex =
    expect && (await import('../../java/regex/for-element.js')).regexFor(expect, context, 'expect')
  const target =
    'path' in endpoint
      ? { shown: showPath(context.project, endpoint.path) }
      : { shown: showEndpoint(endpoint.host, endpoint.port), host: endpoint.host }
  return probe({ ...target, ownLimitMs: readTimeout }, context, async (signal) => {
    const socket = await connect(endpoint, signal)
    try {
      if (send) socket.write(send.replace(/\\([rn\\])/g, (_, letter: string) => ESCAPES[letter] ?? ''))
      if (!regex) return expect === '' ? verdict(true, 'accepts connections') : await detectForwarder(socket)
      const seen = await awaitReply(socket, regex, input)
      if (socket.bytesRead > 0) context.pace(COSTLY_PACE)
      return seen
    } finally {
      socket.destroy()
    }
  })
}

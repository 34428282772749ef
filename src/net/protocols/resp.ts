/** Implements RESP2, the protocol that Redis uses until a client sends HELLO. */
import type net from 'node:net'
import { notThisServer, readReply } from './session.js'

export interface Reply {
  isError: boolean
  /** A status, an error, a number or a text. */
  text: string
  items: Reply[]
}

const KINDS = /^[-+:$*]/

/** Parses the reply at `start` in bytes decoded as Latin-1. Returns undefined while the reply is incomplete. */
function parse(bytes: string, start = 0): (Reply & { end: number }) | undefined {
  const lineEnd = bytes.indexOf('\r\n', start)
  if (lineEnd < 0) return undefined
  const [kind, text] = [bytes[start], bytes.slice(start + 1, lineEnd)]
  const reply = { isError: kind === '-', text, items: [] as Reply[], end: lineEnd + 2 }
  const count = Number(text)
  if (kind === '$' && count >= 0) {
    const end = reply.end + count + 2
    return end > bytes.length ? undefined : { ...reply, text: bytes.slice(reply.end, end - 2), end }
  }
  while (kind === '*' && reply.items.length < count) {
    const item = parse(bytes, reply.end)
    if (!item) return undefined
    reply.items.push(item)
    reply.end = item.end
  }
  return reply
}

export async function call(socket: net.Socket, ...words: string[]): Promise<Reply> {
  socket.write(
    `*${words.length}\r\n${words.map((word) => `$${Buffer.byteLength(word)}\r\n${word}\r\n`).join('')}`,
  )
  let reply: Reply | undefined
  await readReply(socket, (bytes) => {
    const text = bytes.toString('latin1')
    return !KINDS.test(text) || (reply = parse(text)) !== undefined
  })
  if (!reply) throw notThisServer('Redis')
  return reply
}

/** Implements the two Kafka requests that report a cluster's state: ApiVersions and Metadata. */
import type net from 'node:net'
import { Unreachable } from '../probe.js'
import { notThisServer, readReply } from './session.js'

export interface Topic {
  name: string
  error: number
  /** The id of each partition's leader, or -1. */
  leaders: number[]
}

export interface Metadata {
  brokers: { id: number; host: string; port: number }[]
  topics: Topic[]
}

const [METADATA, API_VERSIONS] = [3, 18]
/** The first version of Metadata that can name a topic without creating it. */
const SAFE_VERSION = 4
const LONGEST_REPLY = 64 * 1024 * 1024

class Reader {
  /** Reading starts after the length and the correlation ID. */
  private at = 8

  constructor(private readonly bytes: Buffer) {}

  private take(length: number): Buffer {
    if (this.at + length > this.bytes.length) throw notThisServer('Kafka')
    return this.bytes.subarray(this.at, (this.at += length))
  }

  int(size: number): number {
    return this.take(size).readIntBE(0, size)
  }

  text(): string {
    return this.take(Math.max(this.int(2), 0)).toString()
  }

  list<T>(item: () => T): T[] {
    const items: T[] = []
    for (let count = this.int(4); count > 0; count--) items.push(item())
    return items
  }
}

function int(size: number, value: number): Buffer {
  const bytes = Buffer.alloc(size)
  bytes.writeIntBE(value, 0, size)
  return bytes
}

const text = (ascii: string): Buffer[] => [int(2, ascii.length), Buffer.from(ascii)]

async function call(socket: net.Socket, api: number, version: number, body: Buffer[] = []): Promise<Reader> {
  // The API's number also serves as the correlation id.
  const request = Buffer.concat([int(2, api), int(2, version), int(4, api), ...text('antgate'), ...body])
  socket.write(Buffer.concat([int(4, request.length), request]))
  const isOurs = (bytes: Buffer): boolean =>
    bytes.readUInt32BE(0) < LONGEST_REPLY && bytes.readInt32BE(4) === api
  const chunks = [await readReply(socket, ({ length }) => length >= 8)]
  const [first = Buffer.alloc(8)] = chunks
  if (!isOurs(first)) throw notThisServer('Kafka')
  for (let missing = 4 + first.readUInt32BE(0) - first.length; missing > 0;) {
    const chunk = await readReply(socket, () => true)
    chunks.push(chunk)
    missing -= chunk.length
  }
  return new Reader(Buffer.concat(chunks))
}

/** Returns the version of the Metadata request to use. */
export async function negotiateVersion(socket: net.Socket): Promise<number> {
  const reply = await call(socket, API_VERSIONS, 0)
  reply.int(2)
  const apis = reply.list(() => ({ api: reply.int(2), oldest: reply.int(2), newest: reply.int(2) }))
  const metadata = apis.find(({ api }) => api === METADATA)
  if (!metadata) throw new Unreachable('is a Kafka controller, and no broker')
  if (metadata.oldest > SAFE_VERSION)
    throw new Unreachable('no longer takes version 4 of the Metadata request')
  return Math.min(metadata.newest, SAFE_VERSION)
}

/** An older broker would auto-create a topic that the request names, so the request lists all topics instead. */
function topicsToAsk(version: number, topic: string | undefined): Buffer[] {
  if (version < SAFE_VERSION) return [int(4, version > 0 && topic ? -1 : 0)]
  const mayCreate = int(1, 0)
  return topic ? [int(4, 1), ...text(topic), mayCreate] : [int(4, 0), mayCreate]
}

export async function requestMetadata(
  socket: net.Socket,
  version: number,
  topic?: string,
): Promise<Metadata> {
  const reply = await call(socket, METADATA, version, topicsToAsk(version, topic))
  const skip = (since: number, field: 'text' | number): unknown =>
    version >= since && (field === 'text' ? reply.text() : reply.int(field))
  skip(3, 4) // The throttle time
  const brokers = reply.list(() => {
    const broker = { id: reply.int(4), host: reply.text(), port: reply.int(4) }
    skip(1, 'text') // The broker's rack
    return broker
  })
  skip(2, 'text') // The cluster's id
  skip(1, 4) // The controller's id
  const topics = reply.list((): Topic => {
    const [error, name] = [reply.int(2), reply.text()]
    skip(1, 1) // Whether the topic is internal
    const leaders = reply.list(() => {
      skip(0, 6) // The partition's error and number
      const leader = reply.int(4)
      reply.list(() => reply.int(4)) // The replicas
      reply.list(() => reply.int(4)) // The in-sync replicas
      return leader
    })
    return { name, error, leaders }
  })
  return { brokers, topics }
}

import { pipeline } from 'node:stream'
import zlib from 'node:zlib'
import { decodeChunks } from '../../support/transcode.js'
import { Unreachable } from '../probe.js'
import { failureOf } from './failure.js'
import type { Response } from './request.js'

const READ_AHEAD_BYTES = 1024 * 1024

/** The encoding that the response names, where it is a known one. */
export function charsetOf({ headers }: Response): string | undefined {
  const charset = /charset="?([\w-]+)/i.exec(String(headers['content-type']))?.[1]
  if (charset && /^utf-32([bl]e)?$/i.test(charset)) return charset
  try {
    return charset && new TextDecoder(charset).encoding
  } catch {
    return undefined
  }
}

export async function* decompressed({ headers, body }: Response): AsyncGenerator<Buffer> {
  const coding = String(headers['content-encoding'] ?? '').toLowerCase()
  if (!/gzip|deflate|br|zstd|compress/.test(coding)) {
    yield* body
    return
  }
  if (!/^((x-)?gzip|deflate|br)$/.test(coding))
    throw new Unreachable('answered with a body that is compressed in an unknown way')
  const unpack = coding === 'br' ? zlib.createBrotliDecompress() : zlib.createUnzip()
  try {
    yield* pipeline(body, unpack, () => undefined) as AsyncIterable<Buffer>
  } catch (error) {
    throw failureOf(error)
  }
}

/** Resolves once the body has ended or its first mebibyte has come, to all of the body. */
export async function readAhead(body: AsyncIterable<Buffer>): Promise<AsyncIterable<Buffer>> {
  const chunks = body[Symbol.asyncIterator]()
  const start: Buffer[] = []
  for (let size = 0; size < READ_AHEAD_BYTES;) {
    const next = await chunks.next()
    if (next.done) break
    start.push(next.value)
    size += next.value.length
  }
  return (async function* () {
    yield* start
    yield* { [Symbol.asyncIterator]: () => chunks }
  })()
}

/** Searches as the chunks come, and keeps only as much as could be the start of a find. */
export async function streamHolds(
  chunks: AsyncIterable<Buffer>,
  wanted: string,
  encoding?: string,
): Promise<boolean> {
  if (wanted === '') return true
  let tail = ''
  for await (const piece of decodeChunks(chunks, undefined, encoding)) {
    const text = tail + piece
    if (text.includes(wanted)) return true
    tail = text.slice(-wanted.length)
  }
  return false
}

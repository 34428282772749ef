import { pipeline } from 'node:stream'
import { decodeText } from '../../support/decode.js'
import { codeOf, type Evidence } from '../../support/errors.js'
import { collectBytes } from '../../support/read-file.js'
import { textEvidence, Unreachable } from '../probe.js'
import { toNetworkError } from './failure.js'
import type { Response } from './request.js'

const READ_AHEAD_BYTES = 1024 * 1024
/** More than a report shows, so that no secret is cut before it has been masked. */
export const EVIDENCE_BYTES = 32 * 1024
const EVIDENCE_MS = 100

/** The encoding that the response names, if that encoding is known. */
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
  const zlib = await import('node:zlib')
  const unpack = coding === 'br' ? zlib.createBrotliDecompress() : zlib.createUnzip()
  try {
    yield* pipeline(body, unpack, () => undefined) as AsyncIterable<Buffer>
  } catch (error) {
    // A response to HEAD has a Content-Encoding but no body.
    if (unpack.bytesWritten > 0 || codeOf(error) !== 'Z_BUF_ERROR') throw toNetworkError(error)
  }
}

/** Waits for the end of the body or its first mebibyte, and then returns the whole body as a stream. */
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

export async function* textOf(response: Response): AsyncGenerator<string, void> {
  const { decodeChunks } = await import('../../support/transcode.js')
  yield* decodeChunks(decompressed(response), undefined, charsetOf(response))
}

export const wholeText = async (response: Response): Promise<string> =>
  decodeText(await collectBytes(decompressed(response), 'the body'), { encoding: charsetOf(response) })

/** Reads the body for at most `ms`, and closes the response. It is for when the verdict is already known. */
export async function readBriefly(
  response: Response,
  pieces: AsyncIterable<string>,
  ms: number,
  isEnough: (text: string) => boolean,
): Promise<string> {
  let text = ''
  if (isEnough(text)) return text
  // setImmediate lets data that arrived while the process was busy be read first.
  const timer = setTimeout(() => setImmediate(() => response.close()), ms)
  try {
    for await (const piece of pieces) if (isEnough((text += piece))) break
  } catch {
    // The part that was read before the error is still useful.
  }
  clearTimeout(timer)
  response.close()
  return text
}

export const bodyEvidence = (text: string): Evidence[] | undefined =>
  textEvidence('the start of the body', text.slice(0, EVIDENCE_BYTES))

/** The start of a body that nothing else will read. */
export async function evidenceOf(response: Response): Promise<Evidence[] | undefined> {
  return bodyEvidence(
    await readBriefly(response, textOf(response), EVIDENCE_MS, ({ length }) => length >= EVIDENCE_BYTES),
  )
}

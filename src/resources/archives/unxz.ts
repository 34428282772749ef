import { XzReadableStream } from 'xz-decompress'
import type { Decompress } from './compressed-resource.js'

const MAGIC = Buffer.from('fd377a585a00', 'hex')

// The library lets one stream at a time use its WebAssembly instance, so comparing two would never end.
// In place of waiting for that lock, each stream gets an instance of its own.
const library = XzReadableStream as unknown as { _contextMutex: object; _getModuleInstance(): Promise<void> }
library._contextMutex = { acquire: () => library._getModuleInstance(), release: () => undefined }

/** The same bytes, cut so that whatever may be the start of a stream is at the start of a piece. */
async function* cutAtStreams(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer, undefined> {
  let rest: Buffer = Buffer.alloc(0)
  for await (const chunk of chunks) {
    rest = Buffer.concat([rest, chunk])
    for (let at = rest.indexOf(MAGIC, 1); at > 0; at = rest.indexOf(MAGIC, 1)) {
      yield rest.subarray(0, at)
      rest = rest.subarray(at)
    }
    if (rest.length < 2 * MAGIC.length) continue
    yield rest.subarray(0, 1 - MAGIC.length)
    rest = rest.subarray(1 - MAGIC.length)
  }
  if (rest.length > 0) yield rest
}

/** The library stops at the end of the first stream, and a file may hold several. */
export const unxz: Decompress = async function* (chunks) {
  const pieces = cutAtStreams(chunks)
  let next = (await pieces.next()).value
  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    const piece = next ?? (await pieces.next()).value
    if (!piece) throw new Error('the data ends too early')
    next = undefined
    controller.enqueue(piece)
  }
  try {
    do {
      const input = new ReadableStream({ pull }, { highWaterMark: 0 })
      for await (const bytes of new XzReadableStream(input))
        yield Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
      // Zeros may pad a stream.
      do next = (await pieces.next()).value
      while (next?.every((byte) => byte === 0))
    } while (next)
  } finally {
    await pieces.return(undefined)
  }
}

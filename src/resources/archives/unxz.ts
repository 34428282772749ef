import { ReadableStream } from 'node:stream/web'
import { XzReadableStream } from 'xz-decompress'
import type { Decompress } from './compressed-resource.js'

// The library lets one stream at a time use its WebAssembly instance, so comparing two would never end.
// In place of waiting for that lock, each stream gets an instance of its own.
const library = XzReadableStream as unknown as { _contextMutex: object; _getModuleInstance(): Promise<void> }
library._contextMutex = { acquire: () => library._getModuleInstance(), release: () => undefined }

/** The decoder takes an empty chunk for the end. */
async function* nonEmpty(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) if (chunk.length > 0) yield chunk
}

export const unxz: Decompress = async function* (chunks) {
  const input = nonEmpty(chunks)
  try {
    for await (const bytes of new XzReadableStream(ReadableStream.from(input)))
      yield Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  } finally {
    await input.return(undefined)
  }
}

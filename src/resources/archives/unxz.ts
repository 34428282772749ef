import { ReadableStream } from 'node:stream/web'
import { XzReadableStream } from 'xz-decompress'
import { GateError, messageOf } from '../../support/errors.js'
import type { Decompress } from './compressed-resource.js'

/** The decoder's error codes for an unsupported integrity check and for unsupported options. */
const UNSUPPORTED = /error code [26]$/

// The package locks its one WebAssembly instance for a whole stream, so comparing two xz files would deadlock. This
// replaces the lock, to give each stream its own instance. Those members are private, so the version is pinned.
const library = XzReadableStream as unknown as { _contextMutex: object; _getModuleInstance(): Promise<void> }
library._contextMutex = { acquire: () => library._getModuleInstance(), release: () => undefined }

/** The decoder treats an empty chunk as the end of the input. */
async function* nonEmpty(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) if (chunk.length > 0) yield chunk
}

export const unxz: Decompress = async function* (chunks) {
  const input = nonEmpty(chunks)
  try {
    for await (const bytes of new XzReadableStream(ReadableStream.from(input)))
      yield Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  } catch (error) {
    if (!UNSUPPORTED.test(messageOf(error))) throw error
    throw new GateError(
      'xz data with a SHA-256 check or a branch filter cannot be read; compress it with the defaults',
    )
  } finally {
    await input.return(undefined)
  }
}

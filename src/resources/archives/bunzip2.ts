// The package's public stream decompresses all of its buffered input in one call, so a file of a few kilobytes can
// fill the heap and block a deadline. This file calls its internals to go block by block, so its version is pinned.
import bitIterator from 'unbzip2-stream/lib/bit_iterator.js'
import bzip2 from 'unbzip2-stream/lib/bzip2.js'
import type { Decompress } from './compressed-resource.js'

const BLOCK_UNIT = 100_000
/** More than the size of any compressed block, since the decoder cannot wait for input within a block. */
const READ_AHEAD = 12 * BLOCK_UNIT
const CHUNK_BYTES = 64 * 1024

class Output {
  private full: Buffer[] = []
  private current = Buffer.allocUnsafe(CHUNK_BYTES)
  private length = 0

  readonly write = (byte: number): void => {
    this.current[this.length++] = byte
    if (this.length === CHUNK_BYTES) this.flush()
  }

  take(): Buffer[] {
    this.flush()
    return this.full.splice(0)
  }

  private flush(): void {
    this.full.push(this.current.subarray(0, this.length))
    this.current = Buffer.allocUnsafe(CHUNK_BYTES)
    this.length = 0
  }
}

export const bunzip2: Decompress = async function* (chunks) {
  const queue: Buffer[] = []
  const output = new Output()
  let bits: ReturnType<typeof bitIterator> | undefined
  let received = 0
  let block = new Int32Array(0)
  /** Null between two bzip2 streams. A file may hold several. */
  let crc: number | null = null

  function* drain(reserve: number): Generator<Buffer> {
    while (received - (bits?.bytesRead ?? 0) > reserve) {
      bits ??= bitIterator(() => queue.shift())
      if (crc === null) block = new Int32Array(bzip2.header(bits) * BLOCK_UNIT)
      crc = bzip2.decompress(bits, output.write, block, block.length, crc ?? 0)
      yield* output.take()
    }
  }

  for await (const chunk of chunks) {
    if (chunk.length > 0) queue.push(chunk)
    received += chunk.length
    yield* drain(READ_AHEAD)
  }
  yield* drain(0)
  if (received === 0 || crc !== null) throw new Error('the data ends too early')
}

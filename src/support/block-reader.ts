import fs from 'node:fs'
import { fileError } from './read-file.js'

const BLOCK_BYTES = 1024 * 1024

/** Reads files through two buffers: one is being filled while the caller works on the other. */
export class BlockReader {
  private front = Buffer.allocUnsafeSlow(BLOCK_BYTES)
  private back = Buffer.allocUnsafeSlow(BLOCK_BYTES)

  /** Each block is overwritten when the next is requested. Only one file can be read at a time. */
  async *read(file: string, shownPath: string, signal: AbortSignal): AsyncGenerator<Buffer> {
    let handle: fs.promises.FileHandle | undefined
    try {
      handle = await fs.promises.open(file)
      for (let filling = this.fill(handle); ;) {
        const block = await filling
        if (block.length === 0) return
        signal.throwIfAborted()
        filling = this.fill(handle)
        // A failed read is rethrown by the next iteration, and is irrelevant if there is no next iteration.
        filling.catch(() => undefined)
        yield block
      }
    } catch (error) {
      throw fileError(error, shownPath)
    } finally {
      await handle?.close()
    }
  }

  private async fill(handle: fs.promises.FileHandle): Promise<Buffer> {
    ;[this.front, this.back] = [this.back, this.front]
    const { buffer, bytesRead } = await handle.read(this.back, 0, BLOCK_BYTES)
    return buffer.subarray(0, bytesRead)
  }
}

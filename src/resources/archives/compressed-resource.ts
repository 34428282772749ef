import { pipeline, Readable } from 'node:stream'
import zlib from 'node:zlib'
import { pauseIfBusy } from '../../support/timers.js'
import { GateError, NotYet } from '../../support/errors.js'
import { Resource, type ResourceInfo } from '../resource.js'

export type Decompress = (chunks: AsyncIterable<Buffer>) => AsyncIterable<Buffer>

// An error is thrown to the reader of the returned stream, so the callback has nothing to do.
export const gunzip: Decompress = (chunks) =>
  pipeline(Readable.from(chunks), zlib.createGunzip(), () => undefined)

export interface Compression {
  /** The name of the element. */
  type: string
  /** The name of the format in Ant's `toString()`. */
  title: string
  decompress: Decompress
}

export class CompressedResource extends Resource {
  private size?: number

  constructor(
    private readonly inner: Resource,
    private readonly compression: Compression,
    private readonly signal: AbortSignal,
  ) {
    super()
  }

  override get type(): string {
    return this.compression.type
  }

  get name(): string {
    return this.inner.name
  }

  get label(): string {
    return this.inner.label
  }

  override async peek(): Promise<ResourceInfo> {
    const info = await this.inner.peek()
    return info.exists ? { ...info, size: this.size ?? -1 } : info
  }

  async stat(): Promise<ResourceInfo> {
    const info = await this.peek()
    if (info.size >= 0) return info
    let size = 0
    for await (const chunk of this.open(this.signal)) size += chunk.length
    return { ...info, size: (this.size = size) }
  }

  async *open(signal: AbortSignal): AsyncIterable<Buffer> {
    try {
      for await (const chunk of this.compression.decompress(this.inner.open(signal))) {
        await pauseIfBusy(signal)
        yield chunk
      }
    } catch (error) {
      signal.throwIfAborted()
      if (error instanceof GateError) throw error
      // The file may still be being written, so a wait tries again.
      throw new NotYet(`${this.label} is not ${this.compression.title.toLowerCase()} data, or is damaged`)
    }
  }

  override toText(): Promise<string> {
    return Promise.resolve(`${this.compression.title} compressed ${this.name}`)
  }

  override async identity(): Promise<string> {
    return this.type + (await this.inner.identity())
  }

  override sortKey(): Promise<string> {
    return this.inner.sortKey()
  }
}

// This file loads yauzl and zlib, so import it lazily.
import fs from 'node:fs'
import zlib from 'node:zlib'
import yauzl from 'yauzl'
import { decodeAs } from './decode.js'
import { GateError, NotYet } from './errors.js'
import { fileError } from './read-file.js'

export interface ZipOptions {
  /** The archive's name in messages. The default is its path. */
  label?: string
  /** The encoding of names that the archive does not mark as UTF-8. As in Java, the default is UTF-8. */
  encoding?: string
  signal?: AbortSignal
}

export interface ZipEntry {
  /** The name as stored, so a folder's name ends in a slash. */
  name: string
  size: number
  directory: boolean
  /** The modification time, in milliseconds since 1970. */
  modified: number
  /** Streams the content, and verifies its CRC at the end. */
  open(signal?: AbortSignal): AsyncIterable<Buffer>
}

const UTF8_FLAG = 0x800
const UNICODE_PATH_FIELD = 0x7075
const MADE_ON_FAT = 0

/** A damaged archive may still be being written, so a wait retries this error. */
export class NotAZip extends NotYet {}

function zipError(error: unknown, label: string): GateError {
  if (error instanceof GateError || (error instanceof Error && 'syscall' in error))
    return fileError(error, label)
  return new NotAZip(`${label} is not a zip archive, or is damaged`)
}

// Without decodeStrings, yauzl accepts names such as ../a. They are harmless, because nothing is extracted.
const OPTIONS = { autoClose: false, decodeStrings: false }
const WINDOW_BYTES = 256 * 1024

/** Buffers reads, because yauzl lists an archive with two small reads for each entry. */
class ReadAhead extends yauzl.RandomAccessReader {
  private window = Buffer.alloc(0)
  private start = 0

  constructor(private readonly handle: fs.promises.FileHandle) {
    super()
  }

  override read(
    target: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, count?: number) => void,
  ): void {
    this.bytesAt(position, length)
      .then((bytes) => done(null, bytes.copy(target, offset)))
      .catch(done)
  }

  private async bytesAt(position: number, length: number): Promise<Buffer> {
    if (position < this.start || position + length > this.start + this.window.length) {
      const buffer = Buffer.allocUnsafe(Math.max(length, WINDOW_BYTES))
      const { bytesRead } = await this.handle.read(buffer, 0, buffer.length, position)
      this.window = buffer.subarray(0, bytesRead)
      this.start = position
    }
    return this.window.subarray(position - this.start, position - this.start + length)
  }
}

function nameOf(entry: yauzl.Entry, encoding = 'utf-8'): string {
  const { generalPurposeBitFlag: flags, fileNameRaw: raw, extraFields } = entry
  const isUnicode = flags & UTF8_FLAG || extraFields.some(({ id }) => id === UNICODE_PATH_FIELD)
  const name = isUnicode ? yauzl.getFileNameLowLevel(flags, raw, extraFields, true) : decodeAs(raw, encoding)
  return entry.versionMadeBy >> 8 === MADE_ON_FAT && !name.includes('/') ? name.replaceAll('\\', '/') : name
}

async function* contentOf(
  file: string,
  entry: yauzl.Entry,
  name: string,
  { label = file, signal }: ZipOptions,
): AsyncGenerator<Buffer> {
  if (!entry.canDecodeFileData()) {
    const cause = entry.isEncrypted() ? 'is encrypted' : 'is compressed by a method other than deflate'
    throw new GateError(`${name} in ${label} ${cause}, and cannot be read`)
  }
  let archive: yauzl.ZipFile | undefined
  let crc = 0
  try {
    archive = await yauzl.openPromise(file, OPTIONS)
    for await (const chunk of (await archive.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      signal?.throwIfAborted()
      crc = zlib.crc32(chunk, crc)
      yield chunk
    }
  } catch (error) {
    signal?.throwIfAborted()
    throw zipError(error, label)
  } finally {
    archive?.close()
  }
  if (crc !== entry.crc32) throw new NotYet(`${name} in ${label} is damaged: its CRC does not match`)
}

/** Lists the entries in the archive's order. Throws `NotYet` for a missing file, and `NotAZip` for any other format. */
export async function listZip(file: string, options: ZipOptions = {}): Promise<ZipEntry[]> {
  const entries: ZipEntry[] = []
  let handle: fs.promises.FileHandle | undefined
  try {
    handle = await fs.promises.open(file)
    const { size } = await handle.stat()
    const archive = await yauzl.fromRandomAccessReaderPromise(new ReadAhead(handle), size, OPTIONS)
    for await (const entry of archive.eachEntry()) {
      options.signal?.throwIfAborted()
      const name = nameOf(entry, options.encoding)
      entries.push({
        name,
        size: entry.uncompressedSize,
        directory: name.endsWith('/'),
        modified: entry.getLastModDate({ forceDosFormat: true }).getTime(),
        open: (signal = options.signal) => contentOf(file, entry, name, { ...options, signal }),
      })
    }
    return entries
  } catch (error) {
    options.signal?.throwIfAborted()
    throw zipError(error, options.label ?? file)
  } finally {
    await handle?.close()
  }
}

/** Streams one entry's content. To read several, call `listZip` once and use each entry's `open`. */
export async function* openZipEntry(
  file: string,
  name: string,
  options: ZipOptions = {},
): AsyncGenerator<Buffer> {
  const entry = (await listZip(file, options)).find((each) => each.name === name)
  if (!entry) throw new NotYet(`${options.label ?? file} has no entry ${name}`)
  yield* entry.open()
}

import { Readable } from 'node:stream'
import tar from 'tar-stream'
import { decodeAs } from '../../support/decode.js'
import { GateError, NotYet } from '../../support/errors.js'
import type { Resource } from '../resource.js'
import type { ArchiveEntry } from './archive-entry.js'

/** Yields the entries in order. The caller must read or resume each entry to get the next. */
async function* walk(archive: Resource, signal: AbortSignal, asBytes = false) {
  // The library's types lack its options.
  const options: object = { allowUnknownFormat: true, filenameEncoding: asBytes ? 'latin1' : 'utf-8' }
  const extract = tar.extract(options)
  const source = Readable.from(archive.open(signal), { highWaterMark: 1 })
  source.on('error', (error) => extract.destroy(error))
  source.pipe(extract as unknown as NodeJS.WritableStream)
  try {
    yield* extract
  } finally {
    source.destroy()
  }
}

/** An archive that seems damaged may still be being written, so a wait tries again. */
function tarError(error: unknown, { label, type }: Resource, signal: AbortSignal): GateError {
  signal.throwIfAborted()
  if (error instanceof GateError) return error
  const isCompressed = type === 'file' && /\.t?(gz|bz2|xz)$/i.test(label)
  const advice = isCompressed ? '; nest it in gzipresource, bzip2resource or xzresource' : ''
  return new NotYet(`${label} is not a tar archive, or is damaged${advice}`)
}

async function* contentAt(position: number, archive: Resource, signal: AbortSignal): AsyncGenerator<Buffer> {
  let index = 0
  try {
    for await (const entry of walk(archive, signal)) {
      if (index++ === position) return yield* entry as AsyncIterable<Buffer, void>
      entry.resume()
    }
  } catch (error) {
    throw tarError(error, archive, signal)
  }
  throw new NotYet(`${archive.label} changed while it was read`)
}

export async function listTar(
  archive: Resource,
  encoding: string | undefined,
  signal: AbortSignal,
): Promise<ArchiveEntry[]> {
  const entries: ArchiveEntry[] = []
  try {
    for await (const entry of walk(archive, signal, encoding !== undefined)) {
      const { name: stored, size = 0, mtime, type, pax } = entry.header
      const isUnicode = encoding === undefined || (pax as { path?: string } | null)?.path !== undefined
      const name = isUnicode ? stored : decodeAs(Buffer.from(stored, 'latin1'), encoding)
      const directory = type === 'directory' || name.endsWith('/')
      const position = entries.length
      entries.push({
        name: directory && !name.endsWith('/') ? `${name}/` : name,
        size,
        directory,
        modified: mtime?.getTime() ?? 0,
        open: (reading) => contentAt(position, archive, reading),
      })
      entry.resume()
    }
  } catch (error) {
    throw tarError(error, archive, signal)
  }
  return entries
}

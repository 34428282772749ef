import fs from 'node:fs'
import { codeOf, GateError, messageOf, NotYet } from './errors.js'
import { formatMebibytes, MAX_CONTENT_BYTES } from './limits.js'
import { pauseIfBusy } from './timers.js'
import { IgnorableError } from './ignorable-error.js'

const SMALL_FILE_BYTES = 64 * 1024

/** Whether a failed look at a path says that nothing is there, rather than that one may not look. */
export const isAbsence = (error: unknown): boolean =>
  ['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG'].includes(codeOf(error) ?? '')

/** Words a failed file operation. A file that is missing or locked may be there at the next attempt. */
export function fileError(error: unknown, shownPath: string): GateError {
  if (error instanceof GateError) return error
  switch (codeOf(error)) {
    case 'ENOENT':
    case 'ENOTDIR':
      return new NotYet(`${shownPath} does not exist`)
    case 'EISDIR':
      return new IgnorableError(`${shownPath} is a folder, not a file`)
    case 'EACCES':
    case 'EPERM':
      return new NotYet(`${shownPath} cannot be read: permission denied`)
    default:
      return new NotYet(`${shownPath} cannot be read: ${messageOf(error)}`)
  }
}

/**
 * Undefined where there is no such file, or no file can have such a path. One that may not be looked at is an
 * error, which `not` cannot turn into a pass. It asks synchronously, which is several times faster over a large set.
 */
export async function statIfThere(
  file: string,
  shownPath: string | (() => string),
  followLinks = true,
): Promise<fs.Stats | undefined> {
  await pauseIfBusy()
  try {
    return (followLinks ? fs.statSync : fs.lstatSync)(file, { throwIfNoEntry: false })
  } catch (error) {
    if (isAbsence(error) || codeOf(error) === 'ERR_INVALID_ARG_VALUE') return undefined
    throw fileError(error, typeof shownPath === 'string' ? shownPath : shownPath())
  }
}

/** Gathers a stream in memory, up to the stated limit. */
export async function collectBytes(chunks: AsyncIterable<Buffer>, shownName: string): Promise<Buffer> {
  const parts: Buffer[] = []
  let size = 0
  for await (const chunk of chunks) {
    size += chunk.length
    if (size > MAX_CONTENT_BYTES) {
      const limit = formatMebibytes(MAX_CONTENT_BYTES)
      throw new GateError(`${shownName} is larger than the limit of ${limit} for content held in memory`)
    }
    parts.push(chunk)
  }
  return Buffer.concat(parts, size)
}

/** A file's content in chunks, with failures in plain words. */
export async function* fileChunks(
  file: string,
  shownPath: string,
  signal?: AbortSignal,
): AsyncGenerator<Buffer> {
  await pauseIfBusy(signal)
  try {
    // A small file is read at once, which spares loading Node's streams. Pipes and /proc give no size.
    const { size } = fs.statSync(file)
    if (size > 0 && size <= SMALL_FILE_BYTES) yield fs.readFileSync(file)
    else yield* fs.createReadStream(file, { signal }) as AsyncIterable<Buffer>
  } catch (error) {
    throw fileError(error, shownPath)
  }
}

export const readFileBytes = (file: string, shownPath: string): Promise<Buffer> =>
  collectBytes(fileChunks(file, shownPath), shownPath)

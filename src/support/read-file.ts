import fs from 'node:fs'
import { codeOf, GateError, messageOf, NotYet } from './errors.js'
import { formatMebibytes, MAX_CONTENT_BYTES } from './limits.js'
import { pauseIfBusy } from './timers.js'
import { IgnorableError } from './ignorable-error.js'

const SMALL_FILE_BYTES = 64 * 1024

/** Whether a file system error means that the path does not exist, as opposed to access being denied. */
export const isAbsence = (error: unknown): boolean =>
  ['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG'].includes(codeOf(error) ?? '')

/**
 * Converts a file system error to a readable one. A missing or locked file is retried, since it may become
 * available.
 */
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
 * Returns undefined if the file does not exist or the path is invalid. Denied access is an error, so that `not`
 * cannot turn it into a pass. The synchronous call is several times faster over many files.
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

/** Reads a stream into memory, and throws beyond `MAX_CONTENT_BYTES`. */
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

/** Yields a file's content in chunks, and converts failures to readable errors. */
export async function* fileChunks(
  file: string,
  shownPath: string,
  signal?: AbortSignal,
): AsyncGenerator<Buffer> {
  await pauseIfBusy(signal)
  try {
    // A small file is read in one call, which avoids loading Node's streams. Pipes and /proc files report a size of
    // 0.
    const { size } = fs.statSync(file)
    if (size > 0 && size <= SMALL_FILE_BYTES) yield fs.readFileSync(file)
    else yield* fs.createReadStream(file, { signal }) as AsyncIterable<Buffer>
  } catch (error) {
    throw fileError(error, shownPath)
  }
}

export const readFileBytes = (file: string, shownPath: string): Promise<Buffer> =>
  collectBytes(fileChunks(file, shownPath), shownPath)

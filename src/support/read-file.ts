import fs from 'node:fs'
import { codeOf, GateError, messageOf, NotYet } from './errors.js'
import { formatMebibytes, MAX_CONTENT_BYTES } from './limits.js'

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
      return new GateError(`${shownPath} is a folder, not a file`)
    case 'EACCES':
    case 'EPERM':
      return new NotYet(`${shownPath} cannot be read: permission denied`)
    default:
      return new NotYet(`${shownPath} cannot be read: ${messageOf(error)}`)
  }
}

/** Follows links. A path that no file can have, such as one with a NUL in it, is absent too. */
export async function statIfThere(file: string, shownPath: string): Promise<fs.Stats | undefined> {
  try {
    return await fs.promises.stat(file)
  } catch (error) {
    if (isAbsence(error) || codeOf(error) === 'ERR_INVALID_ARG_VALUE') return undefined
    throw fileError(error, shownPath)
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
  try {
    yield* fs.createReadStream(file, { signal }) as AsyncIterable<Buffer>
  } catch (error) {
    throw fileError(error, shownPath)
  }
}

export const readFileBytes = (file: string, shownPath: string): Promise<Buffer> =>
  collectBytes(fileChunks(file, shownPath), shownPath)

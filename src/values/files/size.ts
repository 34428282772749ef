import { NUMBER } from '../../engine/model/types.js'
import { flag, optional, required } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import type { FileResource } from '../../resources/file-resource.js'
import { fileAt, matchesOf, pathOrPattern } from '../../resources/patterns/path-or-pattern.js'
import { GateError, NotYet } from '../../support/errors.js'
import { listSome, plural, quote } from '../../support/wording.js'

/** Returns at least one file, or throws. A missing file has no size, and must not pass as small. */
async function filesOf(path: string, context: Context): Promise<FileResource[]> {
  let files = await matchesOf(path, context)
  if (!files) {
    const file = fileAt(path, context)
    const { exists, directory } = await file.stat()
    if (!exists) throw new NotYet(`${file.label} does not exist`)
    if (!directory) return [file]
    files = await matchesOf(`${path}/**`, context)
  }
  if (!files?.length) throw new NotYet(`${quote(path)} takes in no file, so it has no size`)
  return files
}

async function gzippedSize(file: FileResource, signal: AbortSignal): Promise<number> {
  const { pipeline } = process.getBuiltinModule('node:stream/promises')
  const { createGzip } = process.getBuiltinModule('node:zlib')
  let bytes = 0
  await pipeline(file.open(signal), createGzip(), async (chunks: AsyncIterable<Buffer>) => {
    for await (const { length } of chunks) bytes += length
  })
  return bytes
}

export const size = valueFunction({
  name: 'size',
  summary:
    'The size of a file in bytes. For a folder or a pattern, the total of its files. It is an error if there is no file.',
  example: "size('dist/app.js') <= '150K'",
  gives: NUMBER,
  attributes: {
    path: required(pathOrPattern, 'A file, a folder or a pattern.'),
    gzip: optional(flag, 'Measures each file as gzip would compress it, at its default level of 6.', false),
  },
  positional: ['path'],
  async evaluate({ path, gzip }, context) {
    if (path === '') throw new GateError('size needs a path, but got an empty text', { attribute: 'path' })
    const files = await filesOf(path, context)
    let total = 0
    for (const file of files) {
      context.signal.throwIfAborted()
      total += gzip ? await gzippedSize(file, context.signal) : (await file.stat()).size
    }
    if (files.length > 1)
      context.addNote({
        note: `the sum of ${plural(files.length, 'file')}: ${listSome(files.map(({ label }) => label))}`,
      })
    return total
  },
})

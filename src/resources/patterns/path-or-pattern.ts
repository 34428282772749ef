import { searchTerm, textType } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { GateError } from '../../support/errors.js'
import { resolveFile } from '../../support/paths.js'
import { FileResource } from '../file-resource.js'
import type { FindOptions } from './find.js'

/** One path or pattern, as it was written. */
export const pathOrPattern = searchTerm<string>({
  ...textType('path', (text) => {
    if (text.includes('\0')) throw new GateError('a path cannot hold a NUL character')
    return text
  }),
  names: 'file',
})

export const fileAt = (path: string, { project }: Context): FileResource =>
  new FileResource(resolveFile(project, path), project)

/**
 * Returns the files that a pattern matches, or undefined for a plain path. Brackets are literal if a file has
 * exactly that name.
 */
export async function matchesOf(
  text: string,
  context: Context,
  options?: FindOptions,
): Promise<FileResource[] | undefined> {
  if (!/[*?]/.test(text)) {
    const mayBePattern = /\[.+\]|\{.+\}|[@!+]\(|\(.*\|/.test(text)
    if (!mayBePattern || (await fileAt(text, context).stat()).exists) return undefined
  }
  const { findFiles } = await import('./find.js')
  // A single pattern has nothing to exclude from, so a leading `!` is part of a name.
  const found = await findFiles([text.replace(/^!(?!\()/, './!')], context, options)
  return found.map(({ path }) => new FileResource(path, context.project))
}

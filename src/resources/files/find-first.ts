import type { Context } from '../../engine/declaring/context.js'
import { hasWildcards } from '../../java/ant-pattern/pattern.js'
import { scanFolders } from '../../java/ant-pattern/scan.js'
import { GateError } from '../../support/errors.js'
import { pathRules, resolveFile } from '../../support/paths.js'
import { FileResource } from '../file-resource.js'

/** The first file or folder that a pattern with wildcards matches. There are no default excludes. */
export async function findFirst(
  pattern: string,
  { project, signal }: Context,
): Promise<FileResource | undefined> {
  const names = pattern.split(/[\\/]/)
  const wild = names.findIndex(hasWildcards)
  const dir = resolveFile(project, [...names.slice(0, wild), ''].join('/'))
  const rest = names.slice(wild).filter((name) => name !== '' && name !== '.')
  if (rest.includes('..'))
    throw new GateError('a pattern can have .. only before its first wildcard', { attribute: 'pattern' })
  // `dist/**` asks for something inside dist, so the folder itself is no hit.
  if (rest.at(-1) === '**') rest.push('*')
  const wanted = names.at(-1) === '' ? 'folders' : 'both'
  for await (const found of scanFolders({ dir, includes: [rest.join('/')], wanted }, project, signal)) {
    for (const name of found) {
      const file = new FileResource(pathRules(project.platform).join(dir, name), project)
      // A link that leads nowhere is listed, but does not exist.
      if ((await file.stat()).exists) return file
    }
  }
  return undefined
}

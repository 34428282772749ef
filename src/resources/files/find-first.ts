import type { Context } from '../../engine/context.js'
import { hasWildcards, normalizePattern } from '../../support/ant-pattern.js'
import { scanFolders } from '../../support/ant-pattern-scan.js'
import { pathRules, resolveFile } from '../../support/paths.js'
import { FileResource } from '../single/file-resource.js'

/** The first file or folder that a pattern with wildcards matches. Nothing is left out by default. */
export async function findFirst(
  pattern: string,
  { project, signal }: Context,
): Promise<FileResource | undefined> {
  const names = normalizePattern(pattern).split('/')
  const wild = names.findIndex(hasWildcards)
  const dir = resolveFile(
    project,
    names
      .slice(0, wild)
      .map((name) => `${name}/`)
      .join(''),
  )
  const includes = [names.slice(wild).join('/')]
  for await (const found of scanFolders(
    { dir, includes, wanted: 'both', maxLevelsOfSymlinks: 1 },
    project,
    signal,
  )) {
    // `dist/**` asks for something inside dist, so the folder itself is no hit.
    for (const name of found.filter(Boolean)) {
      const file = new FileResource(pathRules(project.platform).join(dir, name), project)
      // A link that leads nowhere is listed, but does not exist.
      if ((await file.stat()).exists) return file
    }
  }
  return undefined
}

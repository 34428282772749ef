import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { type PathScope, showPath } from '../../support/paths.js'
import { statIfThere } from '../../support/read-file.js'

export type FileType = 'file' | 'dir'

export const TYPE_WORDS = { file: 'file', dir: 'folder' }

export interface PathVerdict extends Verdict {
  /** Something exists at the path, even if it has the wrong type. */
  exists: boolean
}

/** Tests whether the path exists and has this type. Links are followed, and a device does not count as a file. */
export async function checkPath(
  file: string,
  type: FileType | undefined,
  scope: PathScope,
): Promise<PathVerdict> {
  const label = showPath(scope, file)
  const stats = await statIfThere(file, label)
  if (!stats) return { ...verdict(false, `${label} does not exist`), exists: false }
  if (!type) return { ...verdict(true, `${label} exists`), exists: true }
  const holds = type === 'dir' ? stats.isDirectory() : stats.isFile()
  const reason = `${label} ${holds ? 'is' : 'exists, but is not'} a ${TYPE_WORDS[type]}`
  return { holds, reason, exists: true }
}

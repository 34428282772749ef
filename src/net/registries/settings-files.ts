import type { Project } from '../../engine/declaring/project.js'
import { decodeText } from '../../support/decode.js'
import { readVariable } from '../../support/find-program.js'
import { pathRules, resolveFile } from '../../support/paths.js'
import { readFileBytes, statIfThere } from '../../support/read-file.js'

/** Undefined where there is no such file. A leading `~` is the user's home folder. */
export async function readSettings(name: string | undefined, project: Project): Promise<string | undefined> {
  const { platform, run } = project
  const home = readVariable(run, platform === 'win32' ? 'USERPROFILE' : 'HOME')
  if (!name || (name.startsWith('~') && !home)) return undefined
  const path = resolveFile(
    project,
    name.replace(/^~(?=[/\\])/, () => home ?? ''),
  )
  if (!(await statIfThere(path, path))?.isFile()) return undefined
  return decodeText(await readFileBytes(path, pathRules(platform).basename(path)))
}

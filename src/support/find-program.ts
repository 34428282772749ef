import fs from 'node:fs'
import { pathRules } from './paths.js'

export interface ProgramScope {
  platform: NodeJS.Platform
  env: Readonly<Record<string, string | undefined>>
  /** The folder that a relative name is resolved from, and in which the program runs. */
  basedir: string
}

/** PATHEXT also lists scripts, such as .JS and .VBS, which only a shell can open. */
const STARTABLE = ['.com', '.exe', '.bat', '.cmd']

/** Windows ignores the letter case of variable names. */
export function readVariable(
  { env, platform }: Omit<ProgramScope, 'basedir'>,
  name: string,
): string | undefined {
  if (platform !== 'win32') return env[name]
  return Object.entries(env).find(([key]) => key.toUpperCase() === name)?.[1]
}

function isExecutable(file: string): boolean {
  try {
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return false
    fs.accessSync(file, fs.constants.X_OK)
    return true
  } catch {
    return false
  }
}

/**
 * Returns the absolute path of a program. A bare name is searched for only in the absolute folders of PATH, so that
 * a checked-out file cannot shadow an installed program.
 */
export function findProgram(name: string, scope: ProgramScope, exists = isExecutable): string | undefined {
  const rules = pathRules(scope.platform)
  const isWindows = scope.platform === 'win32'
  const searched = (readVariable(scope, 'PATH') ?? '')
    .split(rules.delimiter)
    .map((folder) => (isWindows ? folder.replaceAll('"', '') : folder))
    .filter((folder) => rules.isAbsolute(folder))
  const folders = rules.basename(name) === name ? searched : [scope.basedir]
  const listed = (readVariable(scope, 'PATHEXT') || STARTABLE.join(';')).toLowerCase().split(';')
  const isWhole = !isWindows || STARTABLE.includes(rules.extname(name).toLowerCase())
  const endings = isWhole ? [''] : listed.filter((ending) => STARTABLE.includes(ending))
  return folders
    .flatMap((folder) => endings.map((ending) => rules.resolve(folder, name + ending)))
    .find((file) => exists(file))
}

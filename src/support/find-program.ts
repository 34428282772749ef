import fs from 'node:fs'
import { pathRules } from './paths.js'

export interface ProgramScope {
  platform: NodeJS.Platform
  env: Readonly<Record<string, string | undefined>>
  /** Where a relative name starts, and where the program runs. */
  basedir: string
}

const WINDOWS_EXTENSIONS = '.COM;.EXE;.BAT;.CMD'

/** Windows ignores the letter case of variable names. */
export function variable({ env, platform }: Omit<ProgramScope, 'basedir'>, name: string): string | undefined {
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
 * The absolute path of a program. A bare name is looked for only in the absolute folders of PATH,
 * so that a checked-out file cannot stand in for an installed program.
 */
export function findProgram(name: string, scope: ProgramScope, exists = isExecutable): string | undefined {
  const rules = pathRules(scope.platform)
  const isWindows = scope.platform === 'win32'
  const searched = (variable(scope, 'PATH') ?? '')
    .split(rules.delimiter)
    .map((folder) => (isWindows ? folder.replaceAll('"', '') : folder))
    .filter((folder) => rules.isAbsolute(folder))
  const folders = rules.basename(name) === name ? searched : [scope.basedir]
  const known = (variable(scope, 'PATHEXT') || WINDOWS_EXTENSIONS).toLowerCase().split(';').filter(Boolean)
  const endings = !isWindows || known.includes(rules.extname(name).toLowerCase()) ? [''] : known
  return folders
    .flatMap((folder) => endings.map((ending) => rules.resolve(folder, name + ending)))
    .find((file) => exists(file))
}

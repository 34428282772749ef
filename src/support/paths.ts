import path from 'node:path'

/** The folder that relative paths are resolved from, and the platform whose path rules apply. */
export interface PathScope {
  basedir: string
  platform: NodeJS.Platform
}

export const pathRules = (platform: NodeJS.Platform): path.PlatformPath =>
  platform === 'win32' ? path.win32 : path.posix

/** Returns an absolute, normalised path. As in Ant, either slash separates folders on every system. */
export function resolveFile({ basedir, platform }: PathScope, name: string): string {
  return pathRules(platform).resolve(basedir, platform === 'win32' ? name : name.replaceAll('\\', '/'))
}

/** Splits at `:` and `;` alike, as Ant does, but keeps a Windows drive letter with its path. */
export function splitPathList(list: string, platform: NodeJS.Platform): string[] {
  const entry = platform === 'win32' ? /\s*[a-z]:[\\/][^:;]*|[^:;]+/gi : /[^:;]+/g
  return (list.match(entry) ?? []).map((part) => part.trim())
}

/** Formats a path for messages. A path under `basedir` is shown as relative. */
export function showPath({ basedir, platform }: PathScope, file: string): string {
  const rules = pathRules(platform)
  const relative = rules.relative(basedir, file)
  return relative.split(rules.sep)[0] === '..' || rules.isAbsolute(relative) ? file : relative || '.'
}

import { GateError } from '../../support/errors.js'
import type { ProgramScope } from '../../support/find-program.js'
import type { Java } from './installation.js'

const TIME_LIMIT_MS = 20_000

export type Settings = ReadonlyMap<string, string>

/**
 * Parses the output of `-XshowSettings:properties`, which prints a list of paths one per line, and the line
 * separator as an escape.
 */
export function parseSettings(printed: string, delimiter: string): Settings {
  const joined = printed.replace(/\r/g, '').replace(/\n {8}/g, delimiter)
  return new Map(
    Array.from(joined.matchAll(/^ {4}(\S+) = ?(.*)$/gm), ([, name = '', value = '']) => [name, value]),
  )
}

/** Caches the system properties of each Java, so that each is started at most once. */
export class SettingsCache {
  private readonly known = new Map<string, Settings>()

  constructor(private readonly scope: ProgramScope) {}

  of({ program }: Java): Settings {
    if (program === undefined) return new Map()
    const settings = this.known.get(program) ?? this.readFromJvm(program)
    this.known.set(program, settings)
    return settings
  }

  private readFromJvm(program: string): Settings {
    const { env, platform } = this.scope
    const { error, status, stderr } = process
      .getBuiltinModule('node:child_process')
      .spawnSync(program, ['-XshowSettings:properties', '-version'], {
        env,
        encoding: 'utf8',
        timeout: TIME_LIMIT_MS,
        killSignal: 'SIGKILL',
        windowsHide: true,
      })
    if (error) throw new GateError(`${program} could not be asked for its properties: ${error.message}`)
    // A shim without a Java behind it, as on macOS, exits with a non-zero status.
    return status === 0 ? parseSettings(stderr, platform === 'win32' ? ';' : ':') : new Map()
  }
}

export const settingsCache = (scope: ProgramScope): SettingsCache => new SettingsCache(scope)

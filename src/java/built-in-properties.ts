import fs from 'node:fs'
import os from 'node:os'
import type { Run } from '../engine/declaring/project.js'
import type { PropertySource } from '../engine/state/properties.js'
import { type JavaOs, javaOs } from './machine.js'
import { pathRules } from '../support/paths.js'

const MAC_VERSION_FILE = '/System/Library/CoreServices/SystemVersion.plist'

function macVersion(): string | undefined {
  const plist = fs.existsSync(MAC_VERSION_FILE) ? fs.readFileSync(MAC_VERSION_FILE, 'utf8') : ''
  return /<key>ProductVersion<\/key>\s*<string>([^<]*)/.exec(plist)?.[1]
}

export const javaOsOf = ({ platform }: Run): JavaOs =>
  javaOs({ platform, arch: process.arch, release: os.release(), product: os.version() }, macVersion)

function userName(): string | undefined {
  try {
    return os.userInfo().username
  } catch {
    // A container may run under a UID that has no name. Java then reports a question mark.
    return '?'
  }
}

/** On Unix, Java reads the locale from the environment, and treats C and POSIX as English without a country. */
function localeOf({ env, platform }: Run): { language: string; country: string | undefined } {
  const name =
    platform === 'win32'
      ? new Intl.DateTimeFormat().resolvedOptions().locale
      : env.LC_ALL || env.LC_MESSAGES || env.LANG || 'C'
  const [, language = 'en', country] = /^([a-z]{2,3})(?:[_-]([A-Z]{2}))?\b/.exec(name) ?? []
  return { language, country }
}

const BUILT_IN: Record<string, (run: Run) => string | undefined> = {
  basedir: (run) => run.basedir,
  'os.name': (run) => run.store.get(javaOsOf).name,
  'os.arch': (run) => run.store.get(javaOsOf).arch,
  'os.version': (run) => run.store.get(javaOsOf).version,
  'file.separator': (run) => pathRules(run.platform).sep,
  'path.separator': (run) => pathRules(run.platform).delimiter,
  'line.separator': (run) => (run.platform === 'win32' ? '\r\n' : '\n'),
  'file.encoding': () => 'UTF-8',
  'native.encoding': () => 'UTF-8',
  'sun.jnu.encoding': () => 'UTF-8',
  'user.language': (run) => localeOf(run).language,
  'user.country': (run) => localeOf(run).country,
  'user.home': () => os.homedir(),
  'user.name': userName,
  'user.dir': (run) => run.workingDirectory,
  'java.io.tmpdir': (run) => (run.platform === 'linux' ? '/tmp' : os.tmpdir()),
  'sun.arch.data.model': () => (/64|s390x/.test(process.arch) ? '64' : '32'),
  'sun.cpu.endian': () => (os.endianness() === 'LE' ? 'little' : 'big'),
}

/** The properties that Ant and Java set automatically and that can be computed without Java. */
export const builtInProperties = (run: Run): PropertySource => ({
  get: (name) => (Object.hasOwn(BUILT_IN, name) ? BUILT_IN[name]?.(run) : undefined),
  names: () => Object.keys(BUILT_IN),
})

export const isMachineProperty = (name: string): boolean => Object.hasOwn(BUILT_IN, name)

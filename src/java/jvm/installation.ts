// Finds the installed Java and Ant from their files. The code is synchronous, because properties are read
// synchronously.
import fs from 'node:fs'
import path from 'node:path'
import { findProgram, type ProgramScope } from '../../support/find-program.js'

export interface Java {
  /** The `java` program. A folder that holds only a `release` file has none. */
  program?: string
  /** Undefined if the program is a shim, such as those that version managers and macOS install. */
  home?: string
  /** The entries of the JDK's `release` file, such as JAVA_VERSION. */
  release: Readonly<Record<string, string | undefined>>
}

export interface Ant {
  home: string
  lib: string
  /** ant.jar */
  core: string
}

/** A class file's major version minus this offset is the Java version that introduced it. */
export const CLASS_VERSION_OFFSET = 44

export const NO_JAVA = 'no Java is installed (looked at JAVA_HOME and PATH)'
export const NO_ANT = 'Apache Ant is not installed (looked at ANT_HOME and PATH)'

/** Returns the parent of the folder that holds a program, after resolving symlinks. */
const homeOf = (program: string): string => path.dirname(path.dirname(fs.realpathSync(program)))

function releaseIn(home: string): Java['release'] | undefined {
  const file = path.join(home, 'release')
  if (!fs.existsSync(file) || !fs.statSync(file).isFile()) return undefined
  const lines = fs.readFileSync(file, 'utf8').matchAll(/^(\w+)="?([^"\r\n]*)/gm)
  return Object.fromEntries(Array.from(lines, ([, key = '', value]) => [key, value]))
}

function javaAt(folder: string, program: string | undefined): Java | undefined {
  // Java 8 keeps its runtime in jre, one level below the release file.
  const release =
    releaseIn(folder) ?? (path.basename(folder) === 'jre' ? releaseIn(path.dirname(folder)) : undefined)
  if (!release?.JAVA_VERSION) return program === undefined ? undefined : { program, release: {} }
  const runtime = path.join(folder, 'jre')
  const home = fs.existsSync(path.join(runtime, 'lib', 'rt.jar')) ? runtime : folder
  return { program, home: fs.realpathSync(home), release }
}

export function findJava(scope: ProgramScope): Java | undefined {
  const named = scope.env.JAVA_HOME && path.resolve(scope.basedir, scope.env.JAVA_HOME)
  const atHome = named && javaAt(named, findProgram(path.join(named, 'bin', 'java'), scope))
  if (atHome) return atHome
  const program = findProgram('java', scope)
  return program === undefined ? undefined : javaAt(homeOf(program), program)
}

/** The feature release in a full version: 17 in 17.0.15, and 1.8 in 1.8.0_402. */
export const specificationVersion = (version: string): string | undefined => /^(1\.)?\d+/.exec(version)?.[0]

/** 17 for 17.0.15, and 8 for 1.8.0_402. */
export const featureNumber = (version: string): number => parseInt(version.replace(/^1\./, ''))

export function findAnt(scope: ProgramScope): Ant | undefined {
  const antAt = (home: string): Ant | undefined => {
    const core = path.join(home, 'lib', 'ant.jar')
    return fs.existsSync(core) ? { home, lib: path.dirname(core), core } : undefined
  }
  const atHome = scope.env.ANT_HOME && antAt(path.resolve(scope.basedir, scope.env.ANT_HOME))
  if (atHome) return atHome
  const program = findProgram('ant', scope)
  if (program === undefined) return undefined
  const home = homeOf(program)
  // Homebrew installs Ant in libexec, and Fedora its script in /usr/bin.
  return antAt(home) ?? antAt(path.join(home, 'libexec')) ?? antAt(path.join(home, 'share', 'ant'))
}

/**
 * Finds the script that starts Ant. It may be a version manager's shim, for which `findAnt` finds no
 * installation.
 */
export function findAntProgram(scope: ProgramScope): string | undefined {
  const ant = findAnt(scope)
  return (ant && findProgram(path.join(ant.home, 'bin', 'ant'), scope)) ?? findProgram('ant', scope)
}

export function jarsIn(folder: string): string[] {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder) : []
  return names
    .filter((name) => /\.jar$/i.test(name))
    .sort()
    .map((name) => path.join(folder, name))
}

/** Returns the entries of Ant's own class path, in Ant's order. */
export function systemClassPath(scope: ProgramScope): string[] {
  const { CLASSPATH = '', HOME, USERPROFILE } = scope.env
  const given = CLASSPATH.split(path.delimiter)
    .filter(Boolean)
    .map((entry) => path.resolve(scope.basedir, entry))
    .flatMap((entry) => (path.basename(entry) === '*' ? jarsIn(path.dirname(entry)) : [entry]))
  const ant = findAnt(scope)
  if (!ant) return given
  const userHome = HOME ?? USERPROFILE
  return [...given, ...(userHome ? jarsIn(path.join(userHome, '.ant', 'lib')) : []), ...jarsIn(ant.lib)]
}

import { existsSync } from 'node:fs'
import path from 'node:path'
import type { Context } from '../../engine/declaring/context.js'
import { GateError } from '../../support/errors.js'
import { type ClassFile, parseClassFile } from '../jvm/class-file.js'
import { type Container, folderContainer, type Item, jarContainer, readItem } from '../jvm/containers.js'
import { RuntimeImage } from '../jvm/image.js'
import { featureNumber, findAnt, findJava, jarsIn, NO_JAVA, systemClassPath } from '../jvm/installation.js'
import { settingsCache } from '../jvm/settings.js'
import { showPath } from '../../support/paths.js'
import { statIfThere } from '../../support/read-file.js'
import { listSome, quote } from '../../support/wording.js'

export interface Search {
  /** Absolute paths of jars and folders. */
  classpath?: string[]
  /** Searches only `classpath` for the class itself. Its superclasses and interfaces may still be anywhere. */
  ignoreSystemClasses?: boolean
  /** Whether the JDK's and Ant's files come before those of `classpath`; by default they do. */
  parentFirst?: boolean
  /** If no JDK or no Ant is installed, assumes that their classes exist. */
  trustsPlatform?: boolean
}

export interface LoadedClass extends ClassFile {
  place: string
}

/** The packages that any JDK has had. Whether a class in them exists cannot be decided without a JDK. */
const JDK_PACKAGES =
  /^(java|javax|jdk|sun|com\/sun|com\/oracle|org\/(w3c\/dom|xml\/sax|ietf\/jgss|omg|jcp)|netscape\/javascript)\/.*\.class$/
const FALLBACK_JAVA_VERSION = 99

const fileOf = (className: string): string => `${className.replaceAll('.', '/')}.class`

/** A cache of opened jars, keyed by path, size and change time. */
const openedArchives = (): Map<string, Container> => new Map()

/** Finds classes and resources where Ant's class loader would, by reading files. */
export class ClassLoader {
  private readonly javaHome: string | undefined
  private readonly javaVersion: number
  private readonly jdk: string[]
  private readonly system: string[]
  private readonly loaded = new Map<string, LoadedClass | string>()

  constructor(
    private readonly search: Search,
    private readonly context: Context,
  ) {
    const { run } = context.project
    const java = findJava(run)
    const settings = java && !java.home ? run.store.get(settingsCache).of(java) : undefined
    this.javaHome = java?.home ?? settings?.get('java.home')
    const version = java?.release.JAVA_VERSION ?? settings?.get('java.version')
    this.javaVersion = version ? featureNumber(version) : FALLBACK_JAVA_VERSION
    this.jdk = this.jdkFiles()
    this.system = [...this.jdk, ...systemClassPath(run)]
  }

  /** Describes where the loader searches, as a phrase that follows "is not" in a message. */
  get searchedPlaces(): string {
    const { classpath = [], ignoreSystemClasses } = this.search
    const own = listSome(classpath.map((entry) => showPath(this.context.project, entry)))
    if (ignoreSystemClasses) return own ? `in ${own}` : 'on the classpath, which is empty'
    return `${own && `in ${own}, or `}on the system's class path`
  }

  /** Yields every file of this name, in search order. */
  async *findAll(name: string, ownOnly = false): AsyncGenerator<Item> {
    const { classpath = [], ignoreSystemClasses, parentFirst = !ignoreSystemClasses } = this.search
    const system = ownOnly ? [] : this.system
    const queue = parentFirst ? [...system, ...classpath] : [...classpath, ...system]
    const seen = new Set<string>()
    for (let entry = queue.shift(); entry !== undefined; entry = queue.shift()) {
      if (seen.has(entry)) continue
      seen.add(entry)
      this.context.signal.throwIfAborted()
      const container = await this.open(entry)
      const item = await container?.find(name)
      if (item) yield item
      queue.unshift(...(container?.alsoSearched ?? []))
    }
  }

  async find(name: string, ownOnly = false): Promise<Item | undefined> {
    for await (const item of this.findAll(name, ownOnly)) return item
    if (!ownOnly && this.lacksJdk && JDK_PACKAGES.test(name))
      throw new GateError(`only a JDK can tell whether it has ${name}, and ${NO_JAVA}; install one`)
    return undefined
  }

  /** Returns the class, or a message that says why Java could not load it. */
  load(name: string): Promise<LoadedClass | string> {
    return this.link(name, [])
  }

  /**
   * Like `load`, for a class that another class refers to. Returns undefined if the class is assumed to
   * exist.
   */
  async loadNeeded(name: string, neededBy: string[]): Promise<LoadedClass | string | undefined> {
    if (this.isAssumedToExist(name)) return undefined
    const known = this.loaded.get(name) ?? (await this.link(name, neededBy))
    this.loaded.set(name, known)
    return known
  }

  /**
   * Returns the class and all its supertypes, nearest first. A class that is assumed to exist maps to
   * undefined.
   */
  async ancestry(start: LoadedClass): Promise<Map<string, LoadedClass | undefined>> {
    const found = new Map<string, LoadedClass | undefined>([[start.name, start]])
    for (const name of start.parents) {
      const parent = await this.loadNeeded(name, [start.name])
      if (typeof parent !== 'object') found.set(name, undefined)
      else for (const [each, file] of await this.ancestry(parent)) found.set(each, file)
    }
    return found
  }

  isAssumedToExist(name: string): boolean {
    const { trustsPlatform = false } = this.search
    if (name.startsWith('org.apache.tools.')) return trustsPlatform && !findAnt(this.context.project.run)
    return this.lacksJdk && (name.startsWith('java.') || (trustsPlatform && JDK_PACKAGES.test(fileOf(name))))
  }

  private async link(name: string, neededBy: string[]): Promise<LoadedClass | string> {
    if (neededBy.includes(name)) throw new GateError(`the class ${name} extends itself`)
    if (name === '' || name.includes('/')) return `${quote(name)} is not the name of a class`
    const item = await this.find(fileOf(name), neededBy.length === 0 && this.search.ignoreSystemClasses)
    if (!item) return `class ${name} is not ${neededBy.length > 0 ? 'there' : this.searchedPlaces}`
    const shown = `${fileOf(name)} in ${item.place}`
    const file = parseClassFile(await readItem(item, this.context.signal), shown)
    if (file.name !== name) return `${shown} holds the class ${file.name}`
    if (file.javaVersion > this.javaVersion)
      throw new GateError(
        `${shown} needs Java ${file.javaVersion}, but Java ${this.javaVersion} is installed`,
      )
    for (const parent of file.parents) {
      const loaded = await this.loadNeeded(parent, [...neededBy, name])
      if (typeof loaded === 'string')
        return `class ${name} in ${item.place} builds on ${parent}, but ${loaded}`
    }
    return { ...file, place: item.place }
  }

  private get lacksJdk(): boolean {
    return this.jdk.length === 0
  }

  private jdkFiles(): string[] {
    if (this.javaHome === undefined) return []
    const lib = path.join(this.javaHome, 'lib')
    if (existsSync(path.join(lib, 'modules'))) return [path.join(lib, 'modules')]
    // This is the layout of Java 8 and older. Ant adds the compiler's jar, which lies outside the runtime.
    const tools = jarsIn(path.join(this.javaHome, '..', 'lib')).filter(
      (jar) => path.basename(jar) === 'tools.jar',
    )
    return existsSync(path.join(lib, 'rt.jar'))
      ? [...jarsIn(lib), ...jarsIn(path.join(lib, 'ext')), ...tools]
      : []
  }

  private async open(entry: string): Promise<Container | undefined> {
    const { project, signal } = this.context
    const place = showPath(project, entry)
    const stats = await statIfThere(entry, place)
    if (stats?.isDirectory()) return folderContainer(entry, place)
    if (!stats?.isFile()) return undefined
    const opened = project.run.store.get(openedArchives)
    const key = [entry, stats.size, stats.ctimeMs].join('\0')
    const isImage = this.javaHome !== undefined && entry === path.join(this.javaHome, 'lib', 'modules')
    const container =
      opened.get(key) ??
      (isImage
        ? new RuntimeImage(entry, `Java ${this.javaVersion}`)
        : await jarContainer(entry, place, this.javaVersion, signal))
    opened.set(key, container)
    return container
  }
}

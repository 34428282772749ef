import fs from 'node:fs'
import type { Context } from '../../engine/declaring/context.js'
import { expandText } from '../../engine/state/expansion.js'
import { isAntTrue } from '../../support/java-text.js'
import { pathRules, resolveFile } from '../../support/paths.js'

/** The members that JavaScript itself may read on any object. */
const PROBED = ['then', 'toJSON', 'valueOf', 'constructor']
const VERBOSE_LEVEL = 3

/**
 * Emulates the Java objects that Ant gives a script. The script's changes to the project are buffered until
 * `commit`, because a script that turns out to need Java is run again from the start in Ant.
 */
export class Beans {
  /** The first Java-only feature that the script used. */
  needed?: string
  private readonly changed = new Map<string, string>()
  private readonly messages: string[] = []

  constructor(private readonly context: Context) {}

  readonly needJava = (what: string): never => {
    this.needed ??= what
    throw new Error(`${what} needs Java`)
  }

  readonly log = (message: unknown, level: unknown = 0): void => {
    if (!(Number(level) >= VERBOSE_LEVEL)) this.messages.push(String(message))
  }

  /** Creates an object with these members, plus a property `x` for each `getX()`. Any other member needs Java. */
  object<T extends object>(name: string, members: T): T {
    const getterOf = (key: string): unknown =>
      Reflect.get(members, `get${key.charAt(0).toUpperCase()}${key.slice(1)}`)
    return new Proxy(members, {
      get: (_, key) => {
        if (typeof key === 'symbol' || Object.hasOwn(members, key) || PROBED.includes(key))
          return Reflect.get(members, key) as unknown
        const getter = getterOf(key)
        return typeof getter === 'function' ? (getter as () => unknown)() : this.needJava(`${name}.${key}`)
      },
      set: (_, key, value) =>
        Object.hasOwn(members, key)
          ? Reflect.set(members, key, value)
          : this.needJava(`${name}.${String(key)}`),
    })
  }

  map(name: string, get: (key: string) => string | undefined): object {
    return this.object(name, {
      get: (key: unknown) => get(String(key)) ?? null,
      containsKey: (key: unknown) => get(String(key)) !== undefined,
    })
  }

  property(name: string): string | undefined {
    return this.changed.get(name) ?? this.context.project.properties.get(name)
  }

  project(): object {
    const { project } = this.context
    const text = (value: string | undefined): string | null => value ?? null
    const set = (name: unknown, value: unknown): void => {
      if (!project.run.given.has(String(name))) this.changed.set(String(name), String(value))
    }
    const hasReference = (id: unknown): boolean => project.references.has(String(id))
    return this.object('project', {
      getProperty: (name: unknown) => text(this.property(String(name))),
      getUserProperty: (name: unknown) => text(project.run.given.get(String(name))),
      getProperties: () => this.map('project.getProperties()', (name) => this.property(name)),
      setProperty: set,
      setUserProperty: set,
      setNewProperty: (name: unknown, value: unknown) => {
        if (this.property(String(name)) === undefined) set(name, value)
      },
      replaceProperties: (value: unknown) => {
        if (/\$\{(toString|ant\.refid):/.test(String(value))) this.needJava('a reference')
        return text(expandText(String(value), (name) => this.property(name)))
      },
      getName: () => text(this.property('ant.project.name')),
      getDefaultTarget: () => text(this.property('ant.project.default-target')),
      getBaseDir: () => this.file(project.basedir),
      resolveFile: (name: unknown) => this.file(resolveFile(project, String(name))),
      hasReference,
      getReference: (id: unknown) => (hasReference(id) ? this.object(String(id), {}) : null),
      toBoolean: (value: unknown) => isAntTrue(String(value)),
      log: this.log,
    })
  }

  commit(): void {
    const { project } = this.context
    for (const [name, value] of this.changed) project.properties.override(name, value)
    for (const message of this.messages) project.echo(message)
  }

  private file(path: string): object {
    const stats = (): fs.Stats | undefined => fs.statSync(path, { throwIfNoEntry: false })
    const getPath = (): string => path
    return this.object('a file', {
      toString: getPath,
      getPath,
      getAbsolutePath: getPath,
      getName: () => pathRules(this.context.project.platform).basename(path),
      exists: () => stats() !== undefined,
      isFile: () => stats()?.isFile() ?? false,
      isDirectory: () => stats()?.isDirectory() ?? false,
      length: () => stats()?.size ?? 0,
      lastModified: () => Math.floor(stats()?.mtimeMs ?? 0),
    })
  }
}

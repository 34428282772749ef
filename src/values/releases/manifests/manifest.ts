import { asText } from '../../../engine/model/reading.js'
import { isStructure, RichValue, type Value } from '../../../engine/model/value.js'
import type { Context } from '../../../engine/declaring/context.js'
import type { Resource } from '../../../resources/resource.js'
import { GateError } from '../../../support/errors.js'
import { MAX_DEPTH } from '../../../support/limits.js'
import { pathRules, resolveFile } from '../../../support/paths.js'
import { type Format, loadData } from '../../data/load.js'

/** The version cannot be determined. The message is a clause about the manifest, such as `it has no version`. */
export class Undetermined extends GateError {}

/** A manifest file, with access to the files that it may inherit from, on disk or in the same commit. */
export class Manifest {
  readonly file: Resource

  constructor(
    readonly path: string,
    private readonly open: (path: string) => Resource,
    private readonly context: Context,
  ) {
    this.file = open(path)
  }

  load(format: Format): Promise<Value> {
    return loadData(this.file, format, this.context)
  }

  async text(): Promise<string> {
    return asText(await this.load('read'))
  }

  get folder(): string {
    return pathRules(this.context.project.platform).dirname(this.path)
  }

  /** Resolves a path relative to this manifest's folder. The file need not exist. */
  at(name: string): Manifest {
    const path = resolveFile({ basedir: this.folder, platform: this.context.project.platform }, name)
    return new Manifest(path, this.open, this.context)
  }

  /** Returns the file at a path relative to this manifest's folder, if it exists. */
  async beside(name: string): Promise<Manifest | undefined> {
    const other = this.at(name)
    const { exists, directory } = await other.file.stat()
    return exists && !directory ? other : undefined
  }

  /** Yields the other files with this name, from this manifest's folder upwards. */
  async *above(name: string): AsyncGenerator<Manifest> {
    for (let up = 0; up < this.path.split(/[/\\]/).length - 1; up++) {
      const other = await this.beside('../'.repeat(up) + name)
      if (other && other.path !== this.path) yield other
    }
  }
}

export function dig(owner: Value | undefined, ...keys: string[]): Value | undefined {
  return keys.reduce((value: Value | undefined, key) => {
    if (value instanceof RichValue) return value.field?.(key)
    const isThere = typeof value === 'object' && Object.hasOwn(value, key)
    return isThere ? ((value as Record<string, Value | null>)[key] ?? undefined) : undefined
  }, owner)
}

export function textAt(owner: Value | undefined, ...keys: string[]): string | undefined {
  const value = dig(owner, ...keys)
  return value === undefined || isStructure(value) ? undefined : asText(value)
}

/** Returns the child XML elements with this name. */
export function childrenOf(owner: Value | undefined, name: string): readonly Value[] {
  const selection = dig(owner, name)
  return (selection instanceof RichValue ? selection.items?.() : undefined) ?? []
}

/** Expands the property references in a text. The first group of `reference` captures the name. */
export function expand(
  text: string,
  reference: RegExp,
  lookUp: (name: string) => string | undefined,
): string {
  let expanded = text
  for (let count = 0, match; (match = reference.exec(expanded)); count++) {
    if (count > MAX_DEPTH) throw new Undetermined('its properties refer to each other in a circle')
    const value = lookUp(match[1] ?? '')
    if (value === undefined) throw new Undetermined(`it uses ${match[0]}, which only the build sets`)
    expanded = expanded.replace(reference, () => value)
  }
  return expanded
}

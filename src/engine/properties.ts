import { isAntFalse, isAntTrue } from '../support/java-text.js'
import type { Changes } from './changes.js'
import type { Secrets } from './secrets.js'
import { asText, RichValue, type Value } from './value.js'

/** Properties that exist without being set, and are looked up only when asked for. */
export interface PropertySource {
  get(name: string): Value | undefined
  /** The names that are cheap to list. */
  names(): Iterable<string>
}

interface Entry {
  value: string
  mayDiffer: boolean
  /** The environment variable that it was copied from. */
  variable?: string
}

export interface PropertyScope {
  /** From the user. They win over everything. */
  given: ReadonlyMap<string, string>
  sources: readonly PropertySource[]
  secrets: Secrets
}

/** Ant's properties: the first value that a name gets is the one it keeps. */
export class Properties {
  private readonly entries = new Map<string, Entry>()
  /** What deciding tasks set, which becomes outputs. */
  readonly decided = new Map<string, string>()

  constructor(
    private readonly scope: PropertyScope,
    private readonly changes: Changes,
  ) {}

  /** As `get`, but a family such as `github.event` keeps its structure. */
  lookUp(name: string): Value | undefined {
    const { given, secrets } = this.scope
    const entry = this.entries.get(name)
    const value = given.get(name) ?? entry?.value
    if (value === undefined) {
      const found = this.fromSources(name)
      if (found === undefined && this.changes.propertiesMayDiffer) this.changes.note()
      return found
    }
    if (entry?.mayDiffer) this.changes.note()
    if (entry?.variable) secrets.addVariable(entry.variable, value)
    else secrets.add(value, 'property')
    return value
  }

  get(name: string): string | undefined {
    const value = this.lookUp(name)
    if (value === undefined) return undefined
    return typeof value === 'object' && !(value instanceof RichValue) ? JSON.stringify(value) : asText(value)
  }

  has(name: string): boolean {
    return this.lookUp(name) !== undefined
  }

  /** Does nothing, and returns false, where the name already has a value. */
  set(name: string, value: string, variable?: string): boolean {
    if (this.scope.given.has(name) || this.entries.has(name)) return false
    // A copy of the environment must not mark every variable as read.
    if (!(variable && name === `env.${variable}`) && this.fromSources(name) !== undefined) return false
    this.entries.set(name, { value, variable, mayDiffer: this.changes.newValuesMayDiffer })
    return true
  }

  /** Sets a property that is also an output. Even with `replace`, the user's properties stay. */
  decide(name: string, value: string, replace = false): boolean {
    const replaces = replace && !this.scope.given.has(name)
    if (replaces) this.override(name, value)
    const isNew = replaces || this.set(name, value)
    if (isNew) this.decided.set(name, value)
    return isNew
  }

  /** Changes a value, as only scripts and a few of Ant's tasks do. The user's properties stay. */
  override(name: string, value: string): void {
    this.entries.set(name, { value, mayDiffer: this.changes.newValuesMayDiffer })
  }

  names(): string[] {
    const listed = this.scope.sources.flatMap((source) => [...source.names()])
    return [...new Set([...this.scope.given.keys(), ...this.entries.keys(), ...listed])]
  }

  /** Ant's `if` and `unless` attributes: each is a boolean word, or the name of a property that must be set. */
  allows(ifValue: string | undefined, unlessValue: string | undefined): boolean {
    const holds = (value: string): boolean => isAntTrue(value) || (!isAntFalse(value) && this.has(value))
    return (!ifValue || holds(ifValue)) && (!unlessValue || !holds(unlessValue))
  }

  private fromSources(name: string): Value | undefined {
    for (const source of this.scope.sources) {
      const value = source.get(name)
      if (value !== undefined) return value
    }
    return undefined
  }
}

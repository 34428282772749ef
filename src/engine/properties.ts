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
  /** The `<local>` names of each block of statements under way, innermost first; undefined until set. */
  private readonly blocks: Map<string, Entry | undefined>[] = []
  /** What deciding tasks set, which becomes outputs. */
  readonly decided = new Map<string, string>()

  constructor(
    private readonly scope: PropertyScope,
    private readonly changes: Changes,
    private readonly isId: (id: string) => boolean,
  ) {}

  /** As `get`, but a family such as `github.event` keeps its structure. */
  lookUp(name: string): Value | undefined {
    const { given, secrets } = this.scope
    const block = this.blockOf(name)
    const entry = (block ?? this.entries).get(name)
    const value = block ? entry?.value : (given.get(name) ?? entry?.value)
    if (value === undefined) {
      const found = block ? undefined : this.fromSources(name)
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
    const id = /^(?:toString|ant\.refid):(.*)/s.exec(name)?.[1]
    return (id !== undefined && this.isId(id)) || this.lookUp(name) !== undefined
  }

  /** Does nothing, and returns false, where the name already has a value. */
  set(name: string, value: string, variable?: string): boolean {
    const block = this.blockOf(name)
    if (block ? block.get(name) : this.isTaken(name, variable)) return false
    const holder = block ?? this.entries
    holder.set(name, { value, variable, mayDiffer: this.changes.newValuesMayDiffer })
    return true
  }

  /** Sets a property that is also an output. Even with `replace`, the user's properties stay. */
  decide(name: string, value: string, replace = false): boolean {
    const replaces = replace && !this.scope.given.has(name)
    if (replaces) this.override(name, value)
    const isNew = replaces || this.set(name, value)
    if (isNew && !this.blockOf(name)) this.decided.set(name, value)
    return isNew
  }

  /** Changes a value, as only scripts and a few of Ant's tasks do. The user's properties stay. */
  override(name: string, value: string): void {
    const holder = this.blockOf(name) ?? this.entries
    holder.set(name, { value, mayDiffer: this.changes.newValuesMayDiffer })
  }

  enterBlock(): void {
    this.blocks.unshift(new Map())
  }

  leaveBlock(): void {
    this.blocks.shift()
  }

  /** Until the current block ends, the name stands for a new property that is not set. */
  declareLocal(name: string): void {
    this.blocks[0]?.set(name, undefined)
  }

  names(): string[] {
    const listed = this.scope.sources.flatMap((source) => [...source.names()])
    const local = this.blocks.flatMap((block) => [...block.keys()].filter((name) => block.get(name)))
    return [...new Set([...this.scope.given.keys(), ...this.entries.keys(), ...listed, ...local])]
  }

  /** Ant's `if` and `unless` attributes: each is a boolean word, or the name of a property that must be set. */
  allows(ifValue: string | undefined, unlessValue: string | undefined): boolean {
    const holds = (value: string): boolean => isAntTrue(value) || (!isAntFalse(value) && this.has(value))
    return (!ifValue || holds(ifValue)) && (!unlessValue || !holds(unlessValue))
  }

  private blockOf(name: string): Map<string, Entry | undefined> | undefined {
    return this.blocks.find((block) => block.has(name))
  }

  private isTaken(name: string, variable: string | undefined): boolean {
    if (this.scope.given.has(name) || this.entries.has(name)) return true
    // A copy of the environment must not mark every variable as read.
    return !(variable && name === `env.${variable}`) && this.fromSources(name) !== undefined
  }

  private fromSources(name: string): Value | undefined {
    for (const source of this.scope.sources) {
      const value = source.get(name)
      if (value !== undefined) return value
    }
    return undefined
  }
}

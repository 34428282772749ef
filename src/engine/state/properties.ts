import { isAntFalse, isAntTrue } from '../../support/java-text.js'
import type { Changes } from './changes.js'
import type { Secrets } from './secrets.js'
import { asTextOrJson } from '../model/json.js'
import type { Value } from '../model/value.js'
import type { Absence } from '../model/absent.js'
import type { Doubt } from '../model/doubt.js'
import type { Doubts } from './doubts.js'

/** Provides built-in properties, which are looked up on demand. */
export interface PropertySource {
  get(name: string): Value | undefined
  /** Explains why `get` did not find a name, if the name belongs to this source and may be absent. */
  absence?(name: string): Absence | undefined
  /** Returns the names that are cheap to list. */
  names(): Iterable<string>
}

interface Entry {
  value: string
  mayDiffer: boolean
  /** The doubts of the statement that set the property. Every use of the property inherits them. */
  doubts: Doubt[]
  /** The environment variable that the property was copied from. */
  variable?: string
}

export interface PropertyScope {
  /** The user's properties, which take precedence over all others. */
  given: ReadonlyMap<string, string>
  defaults: ReadonlyMap<string, string>
  sources: readonly PropertySource[]
  secrets: Secrets
}

/** Ant's properties. A property keeps the first value that it is given. */
export class Properties {
  private readonly entries = new Map<string, Entry>()
  /**
   * The `<local>` names of each open block of statements, innermost first. A name maps to undefined until it is
   * set.
   */
  private readonly blocks: Map<string, Entry | undefined>[] = []
  /** The properties that tasks set from a verdict. They become outputs. */
  readonly decided = new Map<string, string>()
  /**
   * The values read so far that may contain a variable's value. `isDone` is set when the reading condition has
   * ended.
   */
  readonly reads: { value: Value; isDone?: boolean }[] = []
  /** The properties that tasks left unset because of a verdict, with that verdict's doubts. */
  readonly leftUnset = new Map<string, Doubt[]>()

  constructor(
    private readonly scope: PropertyScope,
    private readonly changes: Changes,
    private readonly doubts: Doubts,
    private readonly isId: (id: string) => boolean,
  ) {
    for (const [name, value] of scope.given) scope.secrets.addUnread(name, value)
  }

  /** Works like `get`, but a structured value such as `github.event` is not converted to text. */
  lookUp(name: string): Value | undefined {
    const { given, secrets } = this.scope
    const block = this.blockOf(name)
    const entry = (block ?? this.entries).get(name)
    const value = block ? entry?.value : (given.get(name) ?? entry?.value)
    if (value === undefined) {
      const found = block ? undefined : (this.fromSources(name) ?? this.scope.defaults.get(name))
      if (found === undefined && this.changes.propertiesMayDiffer) this.changes.note()
      if (found === undefined) this.doubts.note(...(this.leftUnset.get(name) ?? []))
      else if (!/^(github|runner)\./.test(name)) this.reads.push({ value: found })
      return found
    }
    if (entry?.mayDiffer) this.changes.note()
    this.doubts.note(...(entry?.doubts ?? []))
    if (entry?.variable) secrets.addVariable(entry.variable, value)
    else secrets.addNamed(name, value, 'property')
    this.reads.push({ value })
    return value
  }

  get(name: string): string | undefined {
    const value = this.lookUp(name)
    return value === undefined ? undefined : asTextOrJson(value)
  }

  /** Explains why a name is not set, if the name is allowed to be absent. */
  absence(name: string): Absence | undefined {
    return this.scope.sources.map((source) => source.absence?.(name)).find(Boolean)
  }

  has(name: string): boolean {
    const id = /^(?:toString|ant\.refid):(.*)/s.exec(name)?.[1]
    return (id !== undefined && this.isId(id)) || this.lookUp(name) !== undefined
  }

  /** Sets a property. If the name already has a value, this does nothing and returns false. */
  set(name: string, value: string, variable?: string): boolean {
    const block = this.blockOf(name)
    if (block ? block.get(name) : this.isTaken(name, variable)) return false
    const holder = block ?? this.entries
    holder.set(name, { ...this.entryOf(value), variable })
    this.scope.secrets.addUnread(variable ?? name, value)
    return true
  }

  /** Sets a property that is also an output. Even `replace` does not overwrite the user's properties. */
  decide(name: string, value: string, replace = false): boolean {
    const replaces = replace && !this.scope.given.has(name)
    if (replaces) this.override(name, value)
    const isNew = replaces || this.set(name, value)
    if (isNew && !this.blockOf(name)) this.decided.set(name, value)
    return isNew
  }

  /** Records that a task left the property unset, so that a later read inherits that task's doubts. */
  leaveUnset(name: string): void {
    this.leftUnset.set(name, this.doubts.since(0))
  }

  /** Overwrites a value, as only scripts and a few of Ant's tasks do. The user's properties still take precedence. */
  override(name: string, value: string): void {
    const holder = this.blockOf(name) ?? this.entries
    holder.set(name, this.entryOf(value))
  }

  enterBlock(): void {
    this.blocks.unshift(new Map())
  }

  leaveBlock(): void {
    this.blocks.shift()
  }

  /** Shadows the name with a new, unset property until the current block ends. */
  declareLocal(name: string): void {
    this.blocks[0]?.set(name, undefined)
  }

  names(): string[] {
    const listed = this.scope.sources.flatMap((source) => [...source.names()])
    const local = this.blocks.flatMap((block) => [...block.keys()].filter((name) => block.get(name)))
    return [...new Set([...this.scope.given.keys(), ...this.entries.keys(), ...listed, ...local])]
  }

  /**
   * Evaluates Ant's `if` and `unless` attributes. Each is a boolean word, or the name of a property that must be
   * set.
   */
  allows(ifValue: string | undefined, unlessValue: string | undefined): boolean {
    const holds = (value: string): boolean => isAntTrue(value) || (!isAntFalse(value) && this.has(value))
    return (!ifValue || holds(ifValue)) && (!unlessValue || !holds(unlessValue))
  }

  private entryOf(value: string): Entry {
    return { value, mayDiffer: this.changes.newValuesMayDiffer, doubts: this.doubts.since(0) }
  }

  private blockOf(name: string): Map<string, Entry | undefined> | undefined {
    return this.blocks.find((block) => block.has(name))
  }

  private isTaken(name: string, variable: string | undefined): boolean {
    if (this.scope.given.has(name) || this.entries.has(name)) return true
    // Copying the environment must not mark every variable as read.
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

import { isAntFalse, isAntTrue } from '../../support/java-text.js'
import type { Changes } from './changes.js'
import type { Secrets } from './secrets.js'
import { asTextOrJson } from '../model/json.js'
import type { Value } from '../model/value.js'
import type { Absence } from '../model/absent.js'
import type { Doubt } from '../model/doubt.js'
import type { Doubts } from './doubts.js'

/** Properties that exist without being set, and are looked up only when asked for. */
export interface PropertySource {
  get(name: string): Value | undefined
  /** For a name that `get` did not find: why, where it is one of this source's that may be absent. */
  absence?(name: string): Absence | undefined
  /** The names that are cheap to list. */
  names(): Iterable<string>
}

interface Entry {
  value: string
  mayDiffer: boolean
  /** Those of the statement that set it, on which every use of it rests too. */
  doubts: Doubt[]
  /** The environment variable that it was copied from. */
  variable?: string
}

export interface PropertyScope {
  /** From the user. They win over everything. */
  given: ReadonlyMap<string, string>
  defaults: ReadonlyMap<string, string>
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
  /** The values that may hold a variable's, as they were read, and whether the condition that did has ended. */
  readonly reads: { value: Value; isDone?: boolean }[] = []
  /** What deciding tasks did not set, with their doubts. */
  readonly leftUnset = new Map<string, Doubt[]>()

  constructor(
    private readonly scope: PropertyScope,
    private readonly changes: Changes,
    private readonly doubts: Doubts,
    private readonly isId: (id: string) => boolean,
  ) {
    for (const [name, value] of scope.given) scope.secrets.addUnread(name, value)
  }

  /** As `get`, but a family such as `github.event` keeps its structure. */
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

  /** Why a name is not set, where it is one that may be absent. */
  absence(name: string): Absence | undefined {
    return this.scope.sources.map((source) => source.absence?.(name)).find(Boolean)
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
    holder.set(name, { ...this.entryOf(value), variable })
    this.scope.secrets.addUnread(variable ?? name, value)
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

  /** A deciding task did not set it, so its absence rests on that task's doubts. */
  leaveUnset(name: string): void {
    this.leftUnset.set(name, this.doubts.since(0))
  }

  /** Changes a value, as only scripts and a few of Ant's tasks do. The user's properties stay. */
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

  private entryOf(value: string): Entry {
    return { value, mayDiffer: this.changes.newValuesMayDiffer, doubts: this.doubts.since(0) }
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

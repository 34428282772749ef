import { type PathScope, resolveFile } from '../../support/paths.js'
import { Changes } from '../state/changes.js'
import type { Node } from './node.js'
import { Properties, type PropertyScope, type PropertySource } from '../state/properties.js'
import { Registry } from './registry.js'
import type { Secrets } from '../state/secrets.js'
import type { Environment } from '../state/environment.js'
import { Doubts } from '../state/doubts.js'
import { type Binding, type CheckReader, AttemptGroup } from '../state/bindings.js'
import type { GateError } from '../../support/errors.js'
import type { Position } from '../../support/position.js'
import type { Doubt } from '../model/doubt.js'

/** A cache of lazily created values. The function that creates a value is also its key. */
export class Store<Owner> {
  private readonly values = new Map<unknown, unknown>()

  constructor(private readonly owner: Owner) {}

  get<T>(create: (owner: Owner) => T): T {
    if (!this.values.has(create)) this.values.set(create, create(this.owner))
    return this.values.get(create) as T
  }
}

export interface RunSettings extends PathScope {
  /** The user's working directory. It differs from `basedir` if a `<project>` sets that. */
  workingDirectory: string
  registry: Registry
  env: Environment
  github: { token?: string; checkRunId?: string }
  secrets: Secrets
  /** Every doubt is an error. */
  strict: boolean
  /** Each distinct warning is reported once. */
  warn: (message: string) => void
}

/** The state that all attempts of one evaluation share. */
export class Run implements RunSettings, PropertyScope {
  basedir: string
  readonly platform: NodeJS.Platform
  readonly workingDirectory: string
  readonly registry: Registry
  readonly env: Environment
  readonly github: RunSettings['github']
  readonly secrets: Secrets
  readonly strict: boolean
  readonly warn: (message: string) => void
  /** Holds caches and clients for the whole evaluation. */
  readonly store = new Store<Run>(this)
  readonly given = new Map<string, string>()
  /** antgate's own properties, such as `start.log`. Any other property of the same name takes precedence. */
  readonly defaults = new Map<string, string>()
  readonly sources: readonly PropertySource[]
  /** The checker's errors, by the position of the element. Each is thrown when evaluation reaches its element. */
  readonly staticErrors = new Map<Position, GateError>()
  /** The checks that each position refers to. Circular references are left out, so that they cannot deadlock. */
  readonly namedChecks = new Map<Position, Map<string, CheckReader>>()

  constructor(settings: RunSettings, sourcesOf: (run: Run) => PropertySource[]) {
    this.basedir = settings.basedir
    this.platform = settings.platform
    this.workingDirectory = settings.workingDirectory
    this.registry = settings.registry
    this.env = settings.env
    this.github = settings.github
    this.secrets = settings.secrets
    this.strict = settings.strict
    this.warn = settings.warn
    this.sources = sourcesOf(this)
  }

  /** Sets the user's properties. As in Ant, a `basedir` property changes the base folder. */
  give(properties: ReadonlyMap<string, string>): void {
    for (const [name, value] of properties) {
      if (name === 'basedir') this.basedir = resolveFile({ ...this, basedir: this.workingDirectory }, value)
      else this.given.set(name, value)
    }
  }
}

/** The state of one attempt, named after Ant's `Project`. Every attempt starts with a new instance. */
export class Project implements PathScope {
  readonly basedir: string
  readonly platform: NodeJS.Platform
  readonly changes = new Changes()
  readonly doubts = new Doubts()
  /** The checker's warnings about this entry. They count as doubts even if their expression is not evaluated. */
  warnings: readonly Doubt[] = []
  readonly properties: Properties
  /** The value entries that this entry of a checklist uses. */
  readonly values = new Map<string, Binding>()
  readonly references = new Map<string, Node>()
  /** The source's own definitions are added here. */
  readonly registry: Registry
  /** Holds caches for this attempt only. */
  readonly store = new Store<Project>(this)

  constructor(
    readonly run: Run,
    readonly group = new AttemptGroup(),
    readonly echo: (message: string) => void = () => undefined,
    /** Reports why a wait inside the source is still waiting. */
    readonly progress: (reason: string, attempts: number) => void = () => undefined,
  ) {
    this.basedir = run.basedir
    this.platform = run.platform
    this.properties = new Properties(run, this.changes, this.doubts, (id) => this.references.has(id))
    this.registry = new Registry([], run.registry)
  }
}

import { type PathScope, resolveFile } from '../../support/paths.js'
import { Changes } from '../state/changes.js'
import type { Node } from './node.js'
import { Properties, type PropertyScope, type PropertySource } from '../state/properties.js'
import { Registry } from './registry.js'
import type { Secrets } from '../state/secrets.js'
import type { Environment } from '../state/environment.js'
import { Doubts } from '../state/doubts.js'
import { type Binding, type CheckReader, Moment } from '../state/bindings.js'
import type { GateError } from '../../support/errors.js'
import type { Position } from '../../support/position.js'
import type { Doubt } from '../model/doubt.js'

/** Values that are made on first use. The function that makes one is also its key. */
export class Store<Owner> {
  private readonly values = new Map<unknown, unknown>()

  constructor(private readonly owner: Owner) {}

  get<T>(create: (owner: Owner) => T): T {
    if (!this.values.has(create)) this.values.set(create, create(this.owner))
    return this.values.get(create) as T
  }
}

export interface RunSettings extends PathScope {
  /** Where the user started, which a `<project>` may take `basedir` away from. */
  workingDirectory: string
  registry: Registry
  env: Environment
  github: { token?: string; checkRunId?: string }
  secrets: Secrets
  /** A doubt is an error. */
  strict: boolean
  /** Each distinct warning is reported once. */
  warn: (message: string) => void
}

/** What stays the same through all attempts of one evaluation. */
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
  /** Lasts for the whole evaluation: caches, clients. */
  readonly store = new Store<Run>(this)
  readonly given = new Map<string, string>()
  /** Properties of antgate's own, such as `start.log`. Whatever else has the name hides them. */
  readonly defaults = new Map<string, string>()
  readonly sources: readonly PropertySource[]
  /** What the checker found can only fail, by the place of the element. It is thrown once that is reached. */
  readonly mistakes = new Map<Position, GateError>()
  /** The checks that are named at a place. A name that is not here waits for nothing, so no circle can hang. */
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

  /** Sets the user's properties. As in Ant, `basedir` among them moves the base folder. */
  give(properties: ReadonlyMap<string, string>): void {
    for (const [name, value] of properties) {
      if (name === 'basedir') this.basedir = resolveFile({ ...this, basedir: this.workingDirectory }, value)
      else this.given.set(name, value)
    }
  }
}

/** What one attempt builds up. Every attempt starts with a fresh one. */
export class Project implements PathScope {
  readonly basedir: string
  readonly platform: NodeJS.Platform
  readonly changes = new Changes()
  readonly doubts = new Doubts()
  /** The checker's warnings about this entry, which are doubts whatever is evaluated. */
  warnings: readonly Doubt[] = []
  readonly properties: Properties
  /** The value entries that this entry of a checklist uses. */
  readonly values = new Map<string, Binding>()
  readonly references = new Map<string, Node>()
  /** The source's own definitions are added here. */
  readonly registry: Registry
  /** Lasts for this attempt. */
  readonly store = new Store<Project>(this)

  constructor(
    readonly run: Run,
    readonly moment = new Moment(),
    readonly echo: (message: string) => void = () => undefined,
    /** Tells why a wait inside the source goes on. */
    readonly progress: (reason: string, attempts: number) => void = () => undefined,
  ) {
    this.basedir = run.basedir
    this.platform = run.platform
    this.properties = new Properties(run, this.changes, this.doubts, (id) => this.references.has(id))
    this.registry = new Registry([], run.registry)
  }
}

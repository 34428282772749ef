import type { SourceRange } from '../../support/problems.js'
import type { Type } from '../model/types.js'
import type { Call, Inferred } from '../declaring/call.js'
import type { Definition } from '../declaring/definition.js'
import type { Run } from '../declaring/project.js'

/** What a source asks of the workflow around it. */
export interface Usage {
  /** Members of `env`, `github` and `runner`. `hasDefault` in an `a || b`. */
  reads: (SourceRange & { name: string; hasDefault: boolean })[]
  calls: { definition: Definition; call: Call }[]
}

export interface CheckScope {
  /** Gives the properties, the environment and the event, as far as they are known. */
  run: Run
  /** The source runs next, so no more properties come, and its own doubts need no warning ahead. */
  isRun: boolean
  /** No property will be given that the run does not have. */
  knowsProperties: boolean
  /** Is filled in as the source is checked. */
  usage?: Usage
  /** Members of `github` of which the workflow tells more. */
  contextTypes?: Readonly<Record<string, Type>>
  /** Whether antgate sets a property of this name, or may. */
  isBuiltIn(name: string): boolean
}

/** What the names in one entry can stand for. */
export interface Names {
  /** Value entries and the parameters of lambdas. */
  bound: ReadonlyMap<string, Inferred>
  checks: ReadonlySet<string>
  /** Names that the source asks `isset()` about, or that its XML may set. */
  mentioned: ReadonlySet<string>
  /** It is XML with statements, which may load properties of any name. */
  isOpen: boolean
}

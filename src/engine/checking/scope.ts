import type { SourceRange } from '../../support/problems.js'
import type { Type } from '../model/types.js'
import type { Call, Inferred } from '../declaring/call.js'
import type { Definition } from '../declaring/definition.js'
import type { Run } from '../declaring/project.js'

/** The names that a source reads and the functions that it calls, for the checks of the workflow around it. */
export interface Usage {
  /** Reads of `env`, `github` and `runner`. `hasDefault` is set inside `a || b`. */
  reads: (SourceRange & { name: string; hasDefault: boolean })[]
  calls: { definition: Definition; call: Call }[]
}

export interface CheckScope {
  /** Gives the properties, the environment and the event, as far as they are known. */
  run: Run
  /** The source is about to run: all properties are known, and the run will raise its own doubts. */
  isRun: boolean
  /** No further properties will be given, so an unknown name is an error. */
  knowsProperties: boolean
  /** The checker fills this in. */
  usage?: Usage
  /** Narrower types for members of `github`, from the workflow's triggers. */
  contextTypes?: Readonly<Record<string, Type>>
  /** Whether antgate may set a property of this name itself. */
  isBuiltIn(name: string): boolean
}

/** The names that one entry can refer to. */
export interface Names {
  /** Value entries and the parameters of lambdas. */
  bound: ReadonlyMap<string, Inferred>
  checks: ReadonlySet<string>
  /** Names that the source tests with `isset()`, or that its XML may set. */
  mentioned: ReadonlySet<string>
  /** The entry is XML with statements, which may load properties of any name. */
  isOpen: boolean
}

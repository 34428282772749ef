import type { Known } from '../declaring/call.js'
import type { Run } from '../declaring/project.js'

export interface CheckScope {
  /** Gives the properties, the environment and the event, as far as they are known. */
  run: Run
  /** The source runs next, so no more properties come, and its own doubts need no warning ahead. */
  isRun: boolean
  /** No property will be given that the run does not have. */
  knowsProperties: boolean
  /** Whether antgate sets a property of this name, or may. */
  isBuiltIn(name: string): boolean
}

/** What the names in one entry can stand for. */
export interface Names {
  /** Value entries and the parameters of lambdas. */
  bound: ReadonlyMap<string, Known>
  checks: ReadonlySet<string>
  /** Names that the source asks `isset()` about, or that its XML may set. */
  mentioned: ReadonlySet<string>
  /** It is XML with statements, which may load properties of any name. */
  isOpen: boolean
}

import type { Element } from '../../syntax/tree.js'
import type { RunOptions } from '../declaring/context.js'
import type { Citation, Explanation } from '../model/explanation.js'
import type { Node } from '../declaring/node.js'
import type { Project } from '../declaring/project.js'
import type { AttemptScope } from '../waiting/waiting.js'
import type { Basis, Binding, Bindings } from '../state/bindings.js'
import type { Position } from '../../support/position.js'
import type { Value } from '../model/value.js'

/** Runs the statements that a statement brings with it, such as a target's. */
export interface StatementHost {
  run(statements: Element[], options: RunOptions): Promise<void>
}

/** A result, with all that it rests on. */
export interface Kept<T = unknown> extends Basis {
  result: T
  reads: Value[]
}

/** One lambda, through all the items that it is called for. */
export interface Loop {
  parameter: string
  items: readonly Value[]
  /** What each item has of the list. */
  binding?: Omit<Binding, 'value'>
  /** Of what does not depend on the item, by its place. Not kept for a lambda that only repeats something. */
  results?: Map<Position, Kept>
  /** Whether any item has the field that is asked for at a place. */
  hasField: Map<Position, boolean>
}

/** Where an evaluation stands. */
export interface Frame {
  project: Project
  scope: AttemptScope
  /** Explanations of the conditions evaluated here are added to it. */
  trace: Explanation[]
  /** The innermost condition or statement under way, and what the values inside it have cited. */
  open?: { node: Node; entry: Explanation; citations: Citation[] }
  /** The references being followed, to catch a circle. */
  following: readonly Node[]
  /** The parameters of the lambdas around here. */
  parameters?: Bindings
  /** Those lambdas, from the outermost. */
  loops?: readonly Loop[]
  host?: StatementHost
}

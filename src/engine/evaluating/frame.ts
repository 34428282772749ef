import type { Element } from '../../syntax/tree.js'
import type { RunOptions } from '../declaring/context.js'
import type { ReasonNote, Explanation } from '../model/explanation.js'
import type { Node } from '../declaring/node.js'
import type { Project } from '../declaring/project.js'
import type { AttemptScope } from '../waiting/waiting.js'
import type { Provenance, Binding, Bindings } from '../state/bindings.js'
import type { Position } from '../../support/position.js'
import type { Value } from '../model/value.js'

/** Runs the statements that another statement contains or calls, such as those of a target. */
export interface StatementHost {
  run(statements: Element[], options: RunOptions): Promise<void>
}

/** A result, with the provenance and the property reads that must be replayed when it is reused. */
export interface CachedResult<T = unknown> extends Provenance {
  result: T
  reads: Value[]
}

/** The state of one lambda across all the items of its list. */
export interface Loop {
  parameter: string
  items: readonly Value[]
  /** The part of the parameter's binding that every item inherits from the list. */
  binding?: Omit<Binding, 'value'>
  /** Caches subexpressions that do not use the item, by position. It is undefined if the lambda never uses its item. */
  results?: Map<Position, CachedResult>
  /** Caches whether any item has the field that is read at a position. */
  hasField: Map<Position, boolean>
}

/** The context in which a node is evaluated. */
export interface Frame {
  project: Project
  scope: AttemptScope
  /** Each condition that is evaluated in this frame appends its explanation here. */
  trace: Explanation[]
  /** The innermost unfinished condition or statement, and the notes that the values inside it have added. */
  open?: { node: Node; entry: Explanation; reasonNotes: ReasonNote[] }
  /** The references that are being resolved, for detecting a cycle. */
  following: readonly Node[]
  /** The parameters of the enclosing lambdas. */
  parameters?: Bindings
  /** The enclosing lambdas, outermost first. */
  loops?: readonly Loop[]
  host?: StatementHost
}

import type { Element } from '../../syntax/tree.js'
import type { RunOptions } from '../declaring/context.js'
import type { Citation, Explanation } from '../answers/explanation.js'
import type { Node } from '../declaring/node.js'
import type { Project } from '../declaring/project.js'
import type { AttemptScope } from '../waiting/waiting.js'
import type { Bindings } from '../state/bindings.js'

/** Runs the statements that a statement brings with it, such as a target's. */
export interface StatementHost {
  run(statements: Element[], options: RunOptions): Promise<void>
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
  host?: StatementHost
}

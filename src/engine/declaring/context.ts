import type { Needs } from './needs.js'
import type { Element } from '../../syntax/tree.js'
import type { Definition } from './definition.js'
import type { ReasonNote, FullVerdict } from '../model/explanation.js'
import type { Kind } from './kinds.js'
import type { Pace } from '../waiting/pace.js'
import type { Project } from './project.js'
import type { Child } from './slots.js'
import type { Timing } from '../waiting/waiting.js'
import type { Doubt } from '../model/doubt.js'
import type { Value } from '../model/value.js'
import type { OperandForm } from '../state/bindings.js'

export interface Reference {
  definition: Definition
  element: Element
}

export interface WaitedVerdict extends FullVerdict {
  attempts: number
  elapsedMs: number
}

export interface RunOptions {
  /** Whether the statements are inside a `<project>`. */
  inProject?: boolean
  /** The reason for skipping the statements. Their `<fail>` statements then count as passed checks. */
  skipped?: string
}

/** The engine's interface for an element's `evaluate` function. */
export interface Context {
  readonly element: Element
  readonly needs?: Needs
  readonly project: Project
  /**
   * Aborts at the deadline, on cancellation, and at the end of every attempt. Close all sockets and processes on
   * abort.
   */
  readonly signal: AbortSignal
  /** Whether a wait will try again after a false or a `NotYet`. */
  readonly waiting: boolean

  /**
   * Runs a network probe so that it cannot hang. During a wait, a second probe starts if the first does not
   * respond, and the first to settle wins. Without a wait, this throws `NoAnswer` at the time limit plus
   * `ownLimitMs`, the timeout that the user gave the probe.
   */
  network<T>(probe: (signal: AbortSignal) => Promise<T>, ownLimitMs?: number): Promise<T>
  /** Slows the wait down, for a probe that is remote, costly or rate-limited. */
  pace(pace: Pace): void
  /** Lets a value add a note and links to the reason of the nearest enclosing condition. */
  addNote(citation: ReasonNote): void
  /**
   * Records a doubt about the nearest condition's verdict, whether that is true or false. The message gives the
   * cause, then how to state the intent explicitly. The engine warns only if the verdict helped a check to pass.
   */
  doubt(message: string, details?: Partial<Omit<Doubt, 'message'>>): void
  /** Returns the form of an attribute's operand, or undefined if the source omits the attribute. */
  formOf(attribute: string): OperandForm | undefined
  /** Returns an attribute's expression. The name of a value entry is resolved to that entry's expression. */
  expressionOf(attribute: string): Element | undefined
  /** A `pure` element calls this when it has, exceptionally, read something that may change. */
  mayChange(): void
  /** Retries a nested condition until it holds or the time is up. */
  wait(child: Child<FullVerdict>, timing: Timing): Promise<WaitedVerdict>

  /** Returns the value of the lambda parameter or value entry with this name, if there is one. */
  bound(name: string): Value | undefined
  /** Waits for the result of the check with this name, and returns it as a boolean. */
  truthOf(name: string): Promise<Value | undefined>
  /** Checks and evaluates an expression that is not a declared operand. */
  evaluateValue(element: Element): Promise<Value>
  findReference(id: string): Reference | undefined
  /** Evaluates the element with this `id`, which must be of this kind. */
  dereference<T>(id: string, kind: Kind<T>): Promise<T>
  /** Expands `${…}` as in an XML attribute. */
  expand(text: string): Promise<string>
  /** Runs statements in place of the current statement. */
  run(statements: Element[], options?: RunOptions): Promise<void>
  /** Checks and evaluates an element that is not a declared child. */
  evaluate<T>(element: Element, kind: Kind<T>): Promise<T>
}

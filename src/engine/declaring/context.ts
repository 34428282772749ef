import type { Needs } from './needs.js'
import type { Element } from '../../syntax/tree.js'
import type { Definition } from './definition.js'
import type { Citation, FullVerdict } from '../model/explanation.js'
import type { Kind } from './kinds.js'
import type { Pace } from '../waiting/pace.js'
import type { Project } from './project.js'
import type { Child } from './slots.js'
import type { Timing } from '../waiting/waiting.js'
import type { Doubt } from '../model/doubt.js'
import type { Value } from '../model/value.js'
import type { Written } from '../state/bindings.js'

export interface Reference {
  definition: Definition
  element: Element
}

export interface WaitedVerdict extends FullVerdict {
  attempts: number
  elapsedMs: number
}

export interface RunOptions {
  /** Whether the statements stand inside a `<project>`. */
  inProject?: boolean
  /** Why they are not run. Their `<fail>` statements then count as checks that did not fire. */
  skipped?: string
}

/** What an element's `evaluate` can ask of the engine. */
export interface Context {
  readonly element: Element
  readonly needs?: Needs
  readonly project: Project
  /** Aborts at the deadline, on cancellation, and always when the attempt is over. Tie every handle to it. */
  readonly signal: AbortSignal
  /** Whether a wait will try again after a false or a `NotYet`. */
  readonly waiting: boolean

  /**
   * Runs a network probe so that it cannot hang. While waiting, one that stays silent is joined by a second,
   * and the first to settle wins. Without a wait, it throws `NoAnswer` at the time limit, to which a limit
   * that the user gave the probe is added.
   */
  network<T>(probe: (signal: AbortSignal) => Promise<T>, ownLimitMs?: number): Promise<T>
  /** Slows the wait down, for a probe that is remote, costly or rate-limited. */
  pace(pace: Pace): void
  /** For a value: adds to the reason and the links of the nearest condition around it. */
  cite(citation: Citation): void
  /**
   * Says that the nearest condition's verdict, true or false, rests on something that most sources don't mean.
   * The message gives the cause, then the explicit spelling. The engine warns only if it helped a check to pass.
   */
  doubt(message: string, details?: Partial<Omit<Doubt, 'message'>>): void
  /** How the source gives an attribute; undefined where it does not. */
  written(attribute: string): Written | undefined
  /** The expression that gives an attribute; for the name of a value entry, that entry's. */
  expressionOf(attribute: string): Element | undefined
  /** For a `pure` element that this time looked at something that may change. */
  mayChange(): void
  /** Retries a nested condition until it holds or the time is up. */
  wait(child: Child<FullVerdict>, timing: Timing): Promise<WaitedVerdict>

  /** The value of a lambda's parameter, or of a value entry, where there is one of this name. */
  bound(name: string): Value | undefined
  /** The truth of the check of this name, once it has one. */
  truthOf(name: string): Promise<Value | undefined>
  /** Checks and evaluates an expression that is not a declared operand. */
  evaluateValue(element: Element): Promise<Value>
  findReference(id: string): Reference | undefined
  /** Evaluates the element with this `id`, which must be of this kind. */
  dereference<T>(id: string, kind: Kind<T>): Promise<T>
  /** Expands `${…}` as in an XML attribute. */
  expand(text: string): Promise<string>
  /** Runs statements in place of this one. */
  run(statements: Element[], options?: RunOptions): Promise<void>
  /** Checks and evaluates an element that is not a declared child. */
  evaluate<T>(element: Element, kind: Kind<T>): Promise<T>
}

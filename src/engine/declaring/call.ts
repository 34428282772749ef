// The checker's interface for a declaration's `check` function, which is called before anything runs.
import type { Code, SourceRange } from '../../support/problems.js'
import type { Element } from '../../syntax/tree.js'
import type { Reading } from '../model/table.js'
import type { Type } from '../model/types.js'
import type { Value } from '../model/value.js'

/** What the checker knows about an expression without running it. */
export interface Inferred extends SourceRange {
  type: Type
  /** The expression's source text, for messages. */
  label: string
  /** The expression consists only of literals. */
  isLiteral: boolean
  /** The expression's value, if that is the same in every run. */
  value?: Value
  /** The position of the single literal that supplies the value. That literal may be in a value entry. */
  literal?: SourceRange
  /** The constant prefix of an interpolated text. */
  start?: string
  /** The items of a list literal. */
  items?: Inferred[]
  /** If the expression is the parameter of a lambda over a list literal, these are the items that it may be. */
  among?: Inferred[]
  /** Set for a condition. `advice` says what to write if the condition is mistaken for a value. */
  condition?: { advice?: string }
  /** The expression is a `+` that concatenates a number and quoted digits, and so only looks like a sum. */
  looksLikeSum?: boolean
}

export interface Call {
  readonly element: Element
  /** Returns an attribute's argument, or undefined if the source omits it. */
  argument(key: string): Inferred | undefined
  /** Returns a required attribute's argument. */
  operand(key: string): Inferred
  /** Returns the nested elements of a slot, or the body of a lambda. */
  nested(slot: string): Inferred[]
  /** Reports a problem at `place`, or at the whole call. An error also ends a run that reaches the call. */
  report(code: Code, message: string, place?: SourceRange, fix?: string): void
  /** Reports a problem if the operand cannot be read as the given type. */
  require(operand: Inferred, reading: Reading): Promise<void>
  /** Resolves a dotted name. */
  lookUp(name: string, place?: SourceRange): Promise<Partial<Inferred>>
  /** Returns the type of a field. */
  field(owner: Type, key: Inferred, ownerLabel: string): Promise<Type>
  /** Checks an expression that is not a declared operand. */
  embedded(element: Element): Promise<Inferred>
  /** Whether the user passed a property of this name, or the source may set one. */
  isProperty(name: string): boolean
}

/** What a declaration's `check` knows about one call beyond the signature. */
export type Refinement = Partial<Inferred> | void

/** Returns the operand's text if it is a constant text. */
export const literalText = (operand: Inferred | undefined): string | undefined =>
  typeof operand?.value === 'string' ? operand.value : undefined

/** Returns the range at which to report a problem with an operand's value. */
export const placeOfValue = (operand: Inferred): SourceRange => operand.literal ?? operand

export const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`

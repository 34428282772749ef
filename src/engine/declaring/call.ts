// What a declaration can ask of the checker, before anything runs.
import type { Code, SourceRange } from '../../support/problems.js'
import type { Element } from '../../syntax/tree.js'
import type { Reading } from '../model/table.js'
import type { Type } from '../model/types.js'
import type { Value } from '../model/value.js'

/** What is known of an expression without running it. */
export interface Inferred extends SourceRange {
  type: Type
  /** As it was written. */
  label: string
  /** It is made of literals alone. */
  isLiteral: boolean
  /** Its value, where that is the same in every run. */
  value?: Value
  /** Where that value stands as one literal, which may be in a value entry. */
  literal?: SourceRange
  /** For a text with values put in: the part before the first. */
  start?: string
  /** For a list in square brackets. */
  items?: Inferred[]
  /** For a lambda's parameter: the items of such a list, of which it is one. */
  among?: Inferred[]
  /** For a condition: what to write where someone takes it for a value, if anything. */
  condition?: { advice?: string }
  /** For `+`: it joins a number and quoted digits, which looks like a sum. */
  looksLikeSum?: boolean
}

export interface Call {
  readonly element: Element
  /** An attribute that the source gives. */
  argument(key: string): Inferred | undefined
  /** One that is required. */
  operand(key: string): Inferred
  /** The nested elements of a slot, or what follows the arrow of a lambda. */
  nested(slot: string): Inferred[]
  /** Without `place`, it is about the whole call. An error also ends a run that reaches the call. */
  report(code: Code, message: string, place?: SourceRange, fix?: string): void
  /** Reports an operand that cannot be read in this way. */
  require(operand: Inferred, reading: Reading): Promise<void>
  /** A dotted name. */
  lookUp(name: string, place?: SourceRange): Promise<Partial<Inferred>>
  /** The type of a field. */
  field(owner: Type, key: Inferred, ownerLabel: string): Promise<Type>
  /** Checks an expression that is not a declared operand. */
  embedded(element: Element): Promise<Inferred>
  /** Whether a property of this name is given, or may be set by the source. */
  isProperty(name: string): boolean
}

/** What a declaration adds to its signature for one call. */
export type Refinement = Partial<Inferred> | void

/** The text of a literal, where the operand is one. */
export const literalText = (operand: Inferred | undefined): string | undefined =>
  typeof operand?.value === 'string' ? operand.value : undefined

/** Where to point for a fault in an operand's value. */
export const placeOfValue = (operand: Inferred): SourceRange => operand.literal ?? operand

export const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`

import { plural, quote } from '../../support/wording.js'
import type { ValueKind } from './table.js'

/** A value with behaviour, such as a version, an XML selection or a reference. Its kind decides how it is read. */
export abstract class RichValue {
  abstract readonly kind: ValueKind
  abstract readonly text: string
  /** Returns the items, if the value is also a list. */
  items?(): readonly Value[]
  field?(key: string | number): Value | undefined
  /** Returns the existing fields, so that a typo can be distinguished from an absent field. */
  fieldNames?(): Iterable<string>
  /** For a kind with its own order, returns a negative number, zero or a positive number, as a sort comparator does. */
  compareTo?(text: string, other?: Value): number
  /** Parses a text in the same way as this value parses the other side of a comparison. */
  parseLike?(text: string): Value
  /** Returns the value as a boolean, if that does not follow from its text. */
  truth?(): boolean | undefined

  toJSON(): unknown {
    return this.text
  }
}

/** The value of `${ant.refid:…}`. It equals only itself, unless it is read as text. */
export class ReferenceValue extends RichValue {
  readonly kind = 'text'

  constructor(
    readonly id: string,
    readonly text: string,
  ) {
    super()
  }
}

/**
 * A number with its original text. A parser needs this class only if the text is not `String(number)`, as with
 * `1.10`.
 */
export class Numeral extends RichValue {
  constructor(
    readonly text: string,
    readonly number: number,
    /** The kind is `number` for a literal in the source, and `numeral` for a number in a data file. */
    readonly kind: 'numeral' | 'number' = 'numeral',
  ) {
    super()
  }

  override toJSON(): unknown {
    return String(this.number) === this.text ? this.number : this.text
  }
}

/** The result of `||` between flags, as in `env.FLAG || 'false'`. */
export class Flag extends RichValue {
  readonly kind = 'flag'

  constructor(
    readonly text: string,
    private readonly holds?: boolean,
  ) {
    super()
  }

  override truth(): boolean | undefined {
    return this.holds
  }
}

/** A program's output. The output of a failed program can be read as a boolean, but not as text. */
export abstract class Output extends RichValue {
  readonly kind = 'output'
  abstract readonly hasFailed: boolean
  /** What the program printed on standard error, if the source did not choose a stream. */
  abstract readonly leftOut: string
}

export type Value =
  | string
  | number
  | boolean
  | RichValue
  | readonly (Value | null)[]
  | { readonly [field: string]: Value | null }

export const isList = (value: Value): value is readonly (Value | null)[] => Array.isArray(value)

/** Whether the value is a list or an object. */
export const isStructure = (value: Value): boolean =>
  typeof value === 'object' && !(value instanceof RichValue)

export function kindOf(value: Value): ValueKind {
  if (typeof value === 'string') return 'text'
  if (typeof value !== 'object') return typeof value === 'number' ? 'number' : 'truth'
  return value instanceof RichValue ? value.kind : isList(value) ? 'list' : 'record'
}

export function describeValue(value: Value): string {
  if (typeof value === 'string') return quote(value)
  if (typeof value !== 'object') return String(value)
  if (value instanceof Numeral) return value.text
  if (value instanceof RichValue) return value.items && value.truth?.() ? 'an element' : quote(value.text)
  return isList(value) ? `a list of ${plural(value.length, 'item')}` : 'an object'
}

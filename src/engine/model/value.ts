import { plural, quote } from '../../support/wording.js'
import type { ValueKind } from './table.js'

/** A value that is more than data: a version, an XML selection, a reference. Its kind decides how it is read. */
export abstract class RichValue {
  abstract readonly kind: ValueKind
  abstract readonly text: string
  /** For what is also a list. */
  items?(): readonly Value[]
  field?(key: string | number): Value | undefined
  /** The fields that it has, to tell a typo from an absent one. */
  fieldNames?(): Iterable<string>
  /** For a kind with an order of its own: negative, zero or positive, as this stands before, level with or after. */
  compareTo?(text: string, other?: Value): number
  /** A text, read as this value reads one that it is compared with. */
  alike?(text: string): Value
  /** Its truth, where that is not its text's. */
  truth?(): boolean | undefined

  toJSON(): unknown {
    return this.text
  }
}

/** What `${ant.refid:…}` stands for: equal only to itself, unless it is read as text. */
export class ReferenceValue extends RichValue {
  readonly kind = 'text'

  constructor(
    readonly id: string,
    readonly text: string,
  ) {
    super()
  }
}

/** A number with its spelling. A parser needs it only where that is not `String(number)`, as with `1.10`. */
export class Numeral extends RichValue {
  constructor(
    readonly text: string,
    readonly number: number,
    /** `number` where it stands in the source, and not in a data file. */
    readonly kind: 'numeral' | 'number' = 'numeral',
  ) {
    super()
  }

  override toJSON(): unknown {
    return String(this.number) === this.text ? this.number : this.text
  }
}

/** What `||` chose among flags, as in `env.FLAG || 'false'`. */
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

/** What a program printed. One that failed has a truth, but no text. */
export abstract class Output extends RichValue {
  readonly kind = 'output'
  abstract readonly hasFailed: boolean
  /** What it printed on standard error, where the source did not choose a stream. */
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

/** A list or an object. */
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

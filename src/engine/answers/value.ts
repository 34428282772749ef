import { GateError } from '../../support/errors.js'
import { isAntFalse, isAntTrue } from '../../support/java-text.js'
import { plural, quote } from '../../support/wording.js'

/** A value that is more than data: a version, an XML selection, a reference. Elsewhere it reads as its text. */
export abstract class RichValue {
  abstract readonly text: string
  /** Its fields are a known set, so that any other name is an error. */
  readonly hasFixedFields: boolean = false
  /** For what has a `truth`: it has no text to give, so `||` passes it over. */
  isBlank?(): boolean
  /** For what is also a list. */
  items?(): readonly Value[]
  field?(key: string | number): Value | undefined
  /** The fields that it has, to tell a typo from an absent one. */
  fieldNames?(): Iterable<string>
  /** Negative, zero or positive, as this stands before, level with or after the other. */
  compareTo?(other: string): number
  /** Its truth, where that is not its text's. */
  truth?(): boolean | undefined

  toJSON(): unknown {
    return this.text
  }
}

/** What `${ant.refid:…}` stands for: equal only to itself, unless it is read as text. */
export class ReferenceValue extends RichValue {
  constructor(
    readonly id: string,
    readonly text: string,
  ) {
    super()
  }
}

/**
 * A number from a data file: as text it is its spelling, and beside a number it is that number.
 * A parser needs it only where `String(number)` is not the spelling, as with `1.10`.
 */
export class Numeral extends RichValue {
  constructor(
    readonly text: string,
    readonly number: number,
  ) {
    super()
  }

  override toJSON(): unknown {
    return String(this.number) === this.text ? this.number : this.text
  }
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

export function describeValue(value: Value): string {
  if (typeof value === 'string') return quote(value)
  if (typeof value !== 'object') return String(value)
  if (value instanceof RichValue) return value instanceof Numeral ? value.text : quote(value.text)
  return isList(value) ? `a list of ${plural(value.length, 'item')}` : 'an object'
}

export function asText(value: Value | null): string {
  if (typeof value !== 'object') return String(value)
  if (value === null) return ''
  if (value instanceof RichValue) return value.text
  const advice = isList(value)
    ? 'pick from it with [0], join() it, or count() it'
    : 'pick from it with .field'
  throw new GateError(`${describeValue(value)} is not text; ${advice}`)
}

/** As it stands inside a text or in an output: lists and objects as JSON. */
export const asTextOrJson = (value: Value): string =>
  isStructure(value) ? JSON.stringify(value) : asText(value)

/** The truth of a word that has one. */
export const truthOfWord = (text: string): boolean | undefined =>
  isAntTrue(text) || (text === '' || isAntFalse(text) ? false : undefined)

export function asBoolean(value: Value): boolean {
  if (isList(value) && value.length === 0) {
    // On GitHub it is true, and nearly everywhere else false.
    throw new GateError('an empty list is not true or false; compare its count(), as in count(…) > 0')
  }
  if (isStructure(value)) return true
  const truth = (value instanceof RichValue ? value.truth?.() : undefined) ?? truthOfWord(asText(value))
  if (truth !== undefined) return truth
  const advice =
    typeof value === 'number' || value instanceof Numeral
      ? 'compare it, as in > 0'
      : "true, yes, on, false, no, off and empty text are; to ask whether there is any text, write != ''"
  throw new GateError(`${describeValue(value)} is not true or false; ${advice}`)
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i

export const isNumberText = (text: string): boolean => NUMBER.test(text.trim())

export function asNumber(value: Value): number {
  const number = value instanceof Numeral ? value.number : value
  if (typeof number === 'number' && !Number.isNaN(number)) return number
  const text = asText(value)
  if (!isNumberText(text)) throw new GateError(`${describeValue(value)} is not a number`)
  return Number(text)
}

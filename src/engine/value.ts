import { GateError } from '../support/errors.js'
import { isAntFalse, isAntTrue } from '../support/java-text.js'
import { plural, quote } from '../support/wording.js'

/** A value that is more than data: a version, an XML selection, a reference. Elsewhere it reads as its text. */
export abstract class RichValue {
  abstract readonly text: string
  /** For `count()`. */
  size?(): number
  field?(key: string | number): Value | undefined
  /** Negative, zero or positive, as this stands before, level with or after the other. */
  compareTo?(other: string): number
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

export type Value =
  string | number | boolean | RichValue | readonly Value[] | { readonly [field: string]: Value }

export const isList = (value: Value): value is readonly Value[] => Array.isArray(value)

export function describeValue(value: Value): string {
  if (typeof value === 'string') return quote(value)
  if (typeof value !== 'object') return String(value)
  if (value instanceof RichValue) return quote(value.text)
  return isList(value) ? `a list of ${plural(value.length, 'item')}` : 'an object'
}

export function asText(value: Value): string {
  if (typeof value !== 'object') return String(value)
  if (value instanceof RichValue) return value.text
  throw new GateError(
    `${describeValue(value)} is not text; pick from it with ${isList(value) ? '[0]' : '.field'}`,
  )
}

export function asBoolean(value: Value): boolean {
  const text = asText(value)
  if (isAntTrue(text)) return true
  if (text === '' || isAntFalse(text)) return false
  const advice =
    typeof value === 'number' ? 'compare it, as in > 0' : 'true, yes, on, false, no, off and empty text are'
  throw new GateError(`${describeValue(value)} is not true or false; ${advice}`)
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i

export function asNumber(value: Value): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value
  const text = asText(value).trim()
  if (!NUMBER.test(text)) throw new GateError(`${describeValue(value)} is not a number`)
  return Number(text)
}

/** An absent field reads as empty text, and so does `null`. Nothing is inherited from prototypes. */
export function fieldOf(owner: Value, key: string | number): Value {
  if (owner instanceof RichValue) return owner.field?.(key) ?? ''
  if (typeof owner !== 'object' || !Object.hasOwn(owner, key)) return ''
  return (owner as Record<string, Value | null>)[key] ?? ''
}

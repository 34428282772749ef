// Converts a value to text, a boolean or a number, as far as table.ts allows.
import { GateError } from '../../support/errors.js'
import { isAntFalse, isAntTrue } from '../../support/java-text.js'
import { canRead, type Reading, type ValueKind } from './table.js'
import {
  describeValue,
  isList,
  isStructure,
  kindOf,
  Numeral,
  Output,
  RichValue,
  type Value,
} from './value.js'

/** A value cannot be converted to the required type. */
export class Unreadable extends GateError {
  constructor(
    message: string,
    readonly reading: Reading,
  ) {
    super(message, { problem: { code: 'wrong-type' } })
  }
}

const NOUNS: Record<Reading, string> = {
  text: 'text',
  truth: 'true or false',
  number: 'a number',
  list: 'a list',
  record: 'an object',
  version: 'a version',
  moment: 'a date or time',
  weekday: 'a day of the week',
}

function conversionAdvice(shown: string, kind: ValueKind, reading: Reading): string | undefined {
  if (reading === 'list') {
    return kind === 'record'
      ? 'for its values, write .* after it'
      : "make one with glob('pattern'), split(text, ',') or fromJSON(text), or search text with contains(text, part)"
  }
  if (reading === 'record') return undefined
  if (reading === 'number' && /^'v?\d+\.\d+\.\d/.test(shown))
    return 'for versions, write semver(…) around one'
  if (reading === 'number' && /^'\d/.test(shown)) return "write a bare number, or a size such as '150K'"
  if (kind === 'list') return 'pick from it with [0], join() it, or count() it'
  if (kind === 'record') return 'pick from it with .field'
  if (reading === 'truth') {
    const test = kind === 'number' || kind === 'numeral' ? '> 0' : canRead(kind, 'truth') ? "!= ''" : "== '…'"
    return `compare it, as in ${test}, or make it an output with name = …`
  }
  return kind === 'number' && reading !== 'number' ? 'put it in quotes' : undefined
}

/** Builds the error for a failed conversion. `shown` describes the value or, in the checker, the expression. */
export function unreadable(shown: string, kind: ValueKind, reading: Reading): Unreadable {
  const advice = conversionAdvice(shown, kind, reading)
  return new Unreadable(`${shown} is not ${NOUNS[reading]}${advice ? `; ${advice}` : ''}`, reading)
}

export function throwUnreadable(value: Value, reading: Reading): never {
  throw unreadable(describeValue(value), kindOf(value), reading)
}

export function requireReading(value: Value, reading: Reading): void {
  if (!canRead(kindOf(value), reading)) throwUnreadable(value, reading)
}

export function asText(value: Value | null): string {
  if (typeof value !== 'object') return String(value)
  if (value === null) return ''
  requireReading(value, 'text')
  return (value as RichValue).text
}

/** Parses a boolean word such as `yes` or `off`. Empty text is false, and any other text gives undefined. */
export const truthOfWord = (text: string): boolean | undefined =>
  isAntTrue(text) || (text === '' || isAntFalse(text) ? false : undefined)

export function asBoolean(value: Value): boolean {
  if (isList(value) && value.length === 0) {
    // An empty list is true on GitHub and false nearly everywhere else, so it is rejected as ambiguous.
    throw new Unreadable(
      'an empty list is not true or false; compare its count(), as in count(…) > 0',
      'truth',
    )
  }
  requireReading(value, 'truth')
  if (isStructure(value)) return true
  const truth = value instanceof RichValue ? value.truth?.() : undefined
  return truth ?? truthOfWord(asText(value)) ?? throwUnreadable(value, 'truth')
}

/** Whether `||` skips the value, as GitHub skips false, 0, null and empty text. A failed program is skipped too. */
export function isFalsy(value: Value): boolean {
  if (kindOf(value) === 'truth') return !asBoolean(value)
  if (value instanceof Output) return value.hasFailed || value.text === ''
  if (isStructure(value) || (value instanceof RichValue && value.truth?.())) return false
  return (value instanceof Numeral ? value.number : value) === 0 || asText(value) === ''
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i
/** The unit must be in upper case unless a B follows, because `5m` more likely means minutes. */
const SIZE = /^(\d+(?:\.\d+)?) ?(?:([KMGT])|([kmgtKMGT])i?[bB]|B)$/

export const isNumberText = (text: string): boolean => NUMBER.test(text.trim())
export const isSizeText = (text: string): boolean => SIZE.test(text.trim())

/** Parses a number, or a size such as `150K` or `2 MB`. As in Ant, units are powers of 1024. */
export function numberIn(text: string): number | undefined {
  if (isNumberText(text)) return Number(text)
  const [, digits, bare, prefix = bare] = SIZE.exec(text.trim()) ?? []
  if (digits === undefined) return undefined
  return Number(digits) * 1024 ** (prefix ? 'KMGT'.indexOf(prefix.toUpperCase()) + 1 : 0)
}

export function asNumber(value: Value): number {
  const number = value instanceof Numeral ? value.number : value
  if (typeof number === 'number' && !Number.isNaN(number)) return number
  requireReading(value, 'number')
  return numberIn(asText(value)) ?? throwUnreadable(value, 'number')
}

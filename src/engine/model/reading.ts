// Reads a value as text, a truth or a number, as far as the table allows.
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

/** A value is not what it is read as. */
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

function adviceOn(shown: string, kind: ValueKind, reading: Reading): string | undefined {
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

/** `shown` is the value, or for the checker the expression. */
export function unreadable(shown: string, kind: ValueKind, reading: Reading): Unreadable {
  const advice = adviceOn(shown, kind, reading)
  return new Unreadable(`${shown} is not ${NOUNS[reading]}${advice ? `; ${advice}` : ''}`, reading)
}

export function refuse(value: Value, reading: Reading): never {
  throw unreadable(describeValue(value), kindOf(value), reading)
}

export function requireReading(value: Value, reading: Reading): void {
  if (!canRead(kindOf(value), reading)) refuse(value, reading)
}

export function asText(value: Value | null): string {
  if (typeof value !== 'object') return String(value)
  if (value === null) return ''
  requireReading(value, 'text')
  return (value as RichValue).text
}

/** The truth of a word that has one. */
export const truthOfWord = (text: string): boolean | undefined =>
  isAntTrue(text) || (text === '' || isAntFalse(text) ? false : undefined)

export function asBoolean(value: Value): boolean {
  if (isList(value) && value.length === 0) {
    // On GitHub it is true, and nearly everywhere else false.
    throw new Unreadable(
      'an empty list is not true or false; compare its count(), as in count(…) > 0',
      'truth',
    )
  }
  requireReading(value, 'truth')
  if (isStructure(value)) return true
  const truth = value instanceof RichValue ? value.truth?.() : undefined
  return truth ?? truthOfWord(asText(value)) ?? refuse(value, 'truth')
}

/** Whether `||` passes it over, as GitHub does with false, 0, null and empty text. A failed program counts too. */
export function isFalsy(value: Value): boolean {
  if (kindOf(value) === 'truth') return !asBoolean(value)
  if (value instanceof Output) return value.hasFailed || value.text === ''
  if (isStructure(value) || (value instanceof RichValue && value.truth?.())) return false
  return (value instanceof Numeral ? value.number : value) === 0 || asText(value) === ''
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i
/** In upper case unless a B follows, since `5m` is more likely minutes. */
const SIZE = /^(\d+(?:\.\d+)?) ?(?:([KMGT])|([kmgtKMGT])i?[bB]|B)$/

export const isNumberText = (text: string): boolean => NUMBER.test(text.trim())
export const isSizeText = (text: string): boolean => SIZE.test(text.trim())

/** A number, or a size such as `150K` or `2 MB`, in which each unit is 1024 of the one before, as in Ant. */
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
  return numberIn(asText(value)) ?? refuse(value, 'number')
}

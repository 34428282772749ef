// Compares two values by the rules in table.ts.
import { MAX_DEPTH } from '../../support/limits.js'
import { tooDeep } from './json.js'
import { GateError } from '../../support/errors.js'
import { NULL } from './absent.js'
import { fieldNamesOf, itemsOf, membersOf } from './fields.js'
import {
  asBoolean,
  asNumber,
  asText,
  isNumberText,
  isSizeText,
  throwUnreadable,
  requireReading,
  truthOfWord,
  Unreadable,
} from './reading.js'
import { canRead, type Comparison, comparedAs, orderedAs } from './table.js'
import { describeValue, isList, isStructure, kindOf, RichValue, type Value } from './value.js'

/** One side of a comparison. */
export interface Side {
  value: Value
  isLiteral: boolean
}

/** Whether this side is a literal `''` or `null`, which explicitly tests the other side for absence. */
export const testsForAbsence = ({ value, isLiteral }: Side): boolean =>
  value === NULL || (isLiteral && value === '')

/** Implements `== ''` and `== null`, which accept a value of any kind. */
function isEmpty(value: Value): boolean {
  if (kindOf(value) === 'truth') return !asBoolean(value)
  // On GitHub 0 equals both '' and null, but in a data file 0 is an ordinary value, so the comparison is ambiguous.
  if (value === 0) throw new Unreadable('0 is a number, and not empty; compare it with 0', 'number')
  if (isStructure(value)) return isList(value) && value.length === 0
  return !(value instanceof RichValue && value.items && value.truth?.()) && asText(value) === ''
}

/**
 * Whether a value is compared as a boolean: a program's output with `true` or `false`, or a flag with a boolean
 * word.
 */
export function comparesAsBoolean(value: Value, other: Side): boolean {
  if (typeof other.value !== 'string' || other.value === '') return false
  if (kindOf(value) === 'flag') return other.isLiteral && truthOfWord(other.value) !== undefined
  return kindOf(value) === 'output' && (other.value === 'true' || other.value === 'false')
}

export const comparisonOf = (left: Side, right: Side): Comparison =>
  comparesAsBoolean(left.value, right) || comparesAsBoolean(right.value, left)
    ? 'truth'
    : comparedAs(kindOf(left.value), kindOf(right.value))

/** Returns the boolean for a comparison. An XML element is true if it exists, but is compared by its text. */
export const comparedTruth = (value: Value): boolean =>
  asBoolean(kindOf(value) === 'element' ? asText(value) : value)

function orderOfNumbers(left: Value, right: Value): number {
  const [a, b] = [asNumber(left), asNumber(right)]
  if (a !== b) return a - b
  if (Math.abs(a) <= Number.MAX_SAFE_INTEGER) return 0
  // A double cannot distinguish large integers, and parses a commit hash such as 12e4567 as infinity.
  const [x = '', y = ''] = [left, right].map((each) => asText(each).trim())
  if (/^-?\d+$/.test(x) && /^-?\d+$/.test(y)) return Number(BigInt(x) - BigInt(y))
  return Number.isFinite(a) || x === y ? 0 : x < y ? -1 : 1
}

/**
 * Builds the error for two values that have no order. `shown` describes both, and `texts` holds those that are
 * known.
 */
export function noOrder(shown: string[], texts: string[]): GateError {
  let advice = 'texts have no order'
  if (texts.every((text) => isNumberText(text) || isSizeText(text)))
    advice = 'write number(…) around one, or semver(…) if they are versions'
  else if (texts.every((text) => /^v?\d+(\.\d+)*([-+].*)?$/.test(text) && text.includes('.')))
    advice = 'write semver(…) around one'
  const message = `an order needs numbers or versions, but this has ${shown.join(' and ')}; ${advice}`
  return new GateError(message, { problem: { code: 'wrong-type' } })
}

/** Returns a negative number, zero or a positive number, as a sort comparator does. */
export function orderOf(left: Value, right: Value): number {
  const as = orderedAs(kindOf(left), kindOf(right))
  if (as === 'number') return orderOfNumbers(left, right)
  if (as === undefined) throw noOrder([left, right].map(describeValue), [left, right].map(asText))
  const [one, other, sign] = kindOf(left) === as ? [left, right, 1] : [right, left, -1]
  requireReading(other, as)
  return sign * ((one as RichValue).compareTo?.(asText(other), other) ?? NaN)
}

/** Normalises a number's text so that `80.0` equals `80`, while `1.10` differs from `1.1` and `007` from `7`. */
export const digitsOf = (value: Value): string =>
  asText(value)
    .trim()
    .replace(/(?<=^[+-]?\d+)\.0+$/, '')

function areEqualStructures(as: 'list' | 'record', left: Side, right: Side, depth: number): boolean {
  if (depth > MAX_DEPTH) throw tooDeep()
  // When a list or an object is compared with a text, the error is about the list or object.
  const [one, other] = kindOf(left.value) === as ? [left.value, right.value] : [right.value, left.value]
  if (!canRead(kindOf(other), as)) throwUnreadable(one, 'text')
  const keys = [left, right].map(({ value }) => (as === 'list' ? [] : fieldNamesOf(value).sort()))
  if (JSON.stringify(keys[0]) !== JSON.stringify(keys[1])) return false
  const [a = [], b = []] = [left, right].map(({ value }) =>
    as === 'list' ? itemsOf(value) : membersOf(value, keys[0]),
  )
  const isSame = (value: Value, index: number): boolean => {
    const item = b[index] ?? ''
    const isAlike = isStructure(value) || isStructure(item) ? kindOf(value) === kindOf(item) : true
    return isAlike && areEqualItems({ ...left, value }, { ...right, value: item }, depth + 1)
  }
  return a.length === b.length && a.every(isSame)
}

export function areEqual(left: Side, right: Side, depth = 0): boolean {
  const [a, b] = [left.value, right.value]
  if (testsForAbsence(left) || testsForAbsence(right)) return isEmpty(a) && isEmpty(b)
  const as = comparisonOf(left, right)
  if (as === 'text') return asText(a) === asText(b)
  if (as === 'truth') return comparedTruth(a) === comparedTruth(b)
  if (as === 'list' || as === 'record') return areEqualStructures(as, left, right, depth)
  if (as === 'spelling' && ![a, b].map(asText).some(isSizeText)) return digitsOf(a) === digitsOf(b)
  return orderOf(a, b) === 0
}

/**
 * Compares list items. A list may mix kinds, so a text that is not a number is unequal to a number, and not an
 * error.
 */
export function areEqualItems(left: Side, right: Side, depth = 0): boolean {
  try {
    return areEqual(left, right, depth)
  } catch (error) {
    const isMixed = [left, right].some(({ value }) => ['number', 'numeral', 'truth'].includes(kindOf(value)))
    const isPlain = error instanceof Unreadable && error.reading !== 'text'
    if (isPlain && (isMixed || error.reading === 'truth')) return false
    throw error
  }
}

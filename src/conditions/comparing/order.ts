import {
  asBoolean,
  asText,
  isNumberText,
  isStructure,
  Numeral,
  RichValue,
  type Value,
} from '../../engine/answers/value.js'
import { GateError } from '../../support/errors.js'
import { asQuantity } from '../../values/text/quantity.js'
import { hiddenDifference } from '../../support/wording.js'

const isNumber = (value: Value): value is number | Numeral =>
  typeof value === 'number' || value instanceof Numeral

function orderOfNumbers(left: Value, right: Value): number {
  const [a, b] = [asQuantity(left), asQuantity(right)]
  if (a !== b) return a - b
  if (Math.abs(a) <= Number.MAX_SAFE_INTEGER) return 0
  // A double cannot tell large numbers apart, nor a commit such as 12e4567 from infinity.
  const [x = '', y = ''] = [left, right].map((each) => asText(each).trim())
  if (/^-?\d+$/.test(x) && /^-?\d+$/.test(y)) return Number(BigInt(x) - BigInt(y))
  return Number.isFinite(a) || x === y ? 0 : x < y ? -1 : 1
}

/** Negative, zero or positive, for values that have an order. */
export function orderOf(left: Value, right: Value): number | undefined {
  for (const [one, other, sign] of [[left, right, 1] as const, [right, left, -1] as const]) {
    if (!(one instanceof RichValue && one.compareTo)) continue
    if (typeof other === 'number') {
      const cause = Number.isInteger(other) ? '' : ', in which 1.10 is 1.1'
      throw new GateError(`'${one.text}' cannot be compared with a number${cause}; put it in quotes`)
    }
    return sign * one.compareTo(asText(other))
  }
  return isNumber(left) || isNumber(right) ? orderOfNumbers(left, right) : undefined
}

/** An XML element is true by being there, but is compared by its text. */
export const comparedTruth = (value: Value): boolean | undefined =>
  value instanceof RichValue && !value.items ? value.truth?.() : undefined

/** Beside the text `true` or `false`, a program stands for its truth. */
export function textBeside(value: Value, other: Value): string {
  const truth = other === 'true' || other === 'false' ? comparedTruth(value) : undefined
  return truth === undefined ? asText(value) : String(truth)
}

export function areEqual(left: Value, right: Value): boolean {
  if (typeof left === 'boolean' || typeof right === 'boolean')
    return asBoolean(textBeside(left, 'true')) === asBoolean(textBeside(right, 'true'))
  // Beside text, a number from a file is its spelling: version 1.10 is not '1.1'.
  const [numeral, other] = left instanceof Numeral ? [left, right] : [right, left]
  if (numeral instanceof Numeral && typeof other === 'string') return numeral.text === other.trim()
  const order = orderOf(left, right)
  return order === undefined ? textBeside(left, right) === textBeside(right, left) : order === 0
}

/** The answer to `== ''` and `== null`, which may be asked of anything. */
export function isNothing(value: Value): boolean {
  if (typeof value === 'boolean') return !value
  // On GitHub 0 equals both, and in a data file it is a value like any other.
  if (value === 0) throw new GateError('0 is a number, and not empty; compare it with 0')
  if (isStructure(value) || (value instanceof RichValue && value.items && value.truth?.())) return false
  return asText(value) === ''
}

/** Says what to write for two values that have no order. */
export function adviceOnOrder(left: Value, right: Value): string {
  const texts = [left, right].map((each) => (isStructure(each) ? '' : asText(each)))
  if (texts.every(isNumberText)) return 'write number(…) around one, or semver(…) if they are versions'
  if (texts.every((text) => /^v?\d+(\.\d+)*([-+].*)?$/.test(text) && text.includes('.')))
    return 'write semver(…) around one'
  return 'texts have no order'
}

/** For two values that differ, but look as if they should not. */
export function hintOnDifference(left: Value, right: Value): string {
  if (typeof left === 'string' && typeof right === 'string') return hiddenDifference(left, right)
  const [numeral, other] = left instanceof Numeral ? [left, right] : [right, left]
  const isSameNumber =
    numeral instanceof Numeral &&
    typeof other === 'string' &&
    isNumberText(other) &&
    numeral.number === Number(other)
  return isSameNumber ? '; beside a text a number keeps its spelling, so for its value write number(…)' : ''
}

import { asTextOrJson } from '../../engine/model/json.js'
import { asNumber, asText, isSizeText, numberIn } from '../../engine/model/reading.js'
import { canRead } from '../../engine/model/table.js'
import { NUMBER, TEXT, unionOf } from '../../engine/model/types.js'
import { kindOf, type Value } from '../../engine/model/value.js'
import { anyValue, oneOf, required, usedAs } from '../../engine/declaring/attributes.js'
import { type Inferred, literalText } from '../../engine/declaring/call.js'
import type { Context } from '../../engine/declaring/context.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { reportAbsent } from '../../engine/declaring/use.js'
import { isQuoted } from '../../engine/validating/choices.js'
import { GateError, messageOf, toGateError } from '../../support/errors.js'
import { type Element, SYNTAX } from '../../syntax/tree.js'
import { asDecimal } from '../text/decimal.js'
import { withinExpansionLimit } from '../text/limit.js'

const OPERATIONS = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  '/': (a: number, b: number) => a / b,
}

function calculate(left: Value, operator: keyof typeof OPERATIONS, right: Value): number {
  const numberOf = (value: Value, attribute: string): number => {
    try {
      return asNumber(value)
    } catch (error) {
      const advice = operator === '+' && typeof value === 'string' ? '; to join texts, write "${a}${b}"' : ''
      throw Object.assign(toGateError(error), { message: messageOf(error) + advice, attribute })
    }
  }
  const [a, b] = [numberOf(left, 'left'), numberOf(right, 'right')]
  if (operator === '/' && b === 0) throw new GateError('this divides by zero', { attribute: 'right' })
  const result = OPERATIONS[operator](a, b)
  if (!Number.isFinite(result)) throw new GateError('the result is too large to be a number')
  const isSum = operator === '+' || operator === '-'
  return asDecimal(result, isSum ? Math.max(Math.abs(a), Math.abs(b), Math.abs(result)) : undefined)
}

const traits = { hidden: true, pure: true, derivesFromArguments: true }
const number = required(
  { ...anyValue, takesCondition: false, reads: 'number', name: 'a number' },
  'An operand.',
)

export const arithmetic = valueFunction({
  ...traits,
  name: SYNTAX.arithmetic,
  summary: '`-`, `*` and `/` of numbers.',
  gives: NUMBER,
  attributes: { left: number, operator: required(oneOf('-', '*', '/'), 'The operator.'), right: number },
  evaluate: ({ left, operator, right }) => calculate(left, operator, right),
})

const isText = (value: Value): boolean => ['text', 'absent'].includes(kindOf(value))
const isNumber = (value: Value): boolean =>
  canRead(kindOf(value), 'number') && numberIn(asText(value)) !== undefined

/**
 * Decides whether `+` concatenates. Quoted text does, unless it is a size added to a number. Quoted text from
 * a value entry does so only if an operand is not numeric.
 */
function joins(operands: Record<'left' | 'right', Value>, context: Context): boolean {
  const hasQuoted = (expressionOf: (key: string) => string | Element | undefined): boolean =>
    Object.entries(operands).some(([key, value]) => {
      const element = expressionOf(key)
      return typeof element === 'object' && isQuoted(element) && isText(value)
    })
  if (!hasQuoted((key) => context.expressionOf(key))) return false
  const values = Object.values(operands)
  if (!values.every(isNumber)) return true
  const isInPlace = hasQuoted((key) => context.element.attributes.find(({ name }) => name === key)?.value)
  return isInPlace && !values.some((value) => isSizeText(asText(value)))
}

const isNoNumber = ({ value, start = '', type }: Inferred): boolean =>
  value === undefined
    ? /^[^\s\d+.-]/.test(start) || !type.kinds.some((kind) => canRead(kind, 'number'))
    : !isNumber(value)

const operand = required(usedAs('carried', anyValue), 'An operand.')

export const plus = valueFunction({
  ...traits,
  name: SYNTAX.plus,
  summary: '`+` of numbers, or of texts.',
  gives: unionOf([TEXT, NUMBER]),
  attributes: { left: operand, right: operand },
  async check(call) {
    const [left, right] = [call.operand('left'), call.operand('right')]
    if (left.start === undefined && right.start === undefined) {
      for (const each of [left, right]) await call.require(each, 'number')
      return { type: NUMBER }
    }
    const isSize = [left, right].some((each) => isSizeText(literalText(each) ?? ''))
    if (isSize && [left, right].some(({ type }) => type.kinds.join() === 'number')) return { type: NUMBER }
    const looksLikeSum =
      !isSize && left.start === undefined && right.literal?.at === right.at && /^\d/.test(right.start ?? '')
    const isJoin =
      [left, right].some(isNoNumber) &&
      [left, right].some((each) => each.start !== undefined && each.type.kinds.join() === 'text')
    return {
      type: unionOf([TEXT, { ...TEXT, kinds: isJoin ? ['absent'] : ['absent', 'number'] }]),
      start: left.start ?? '',
      looksLikeSum,
    }
  },
  evaluate({ left, right }, context) {
    if (joins({ left, right }, context)) return withinExpansionLimit([left, right].map(asTextOrJson)).join('')
    for (const value of [left, right]) reportAbsent(value, 'flag', context)
    return calculate(left, '+', right)
  },
})

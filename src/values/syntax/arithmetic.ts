import type { Value } from '../../engine/answers/value.js'
import { anyValue, oneOf, required } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { GateError, messageOf, toGateError } from '../../support/errors.js'
import { SYNTAX } from '../../syntax/tree.js'
import { asDecimal, asQuantity } from '../text/quantity.js'

const OPERATIONS = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  '/': (a: number, b: number) => a / b,
}

const operand = required({ ...anyValue, takesCondition: false, name: 'a number' }, 'An operand.')

export const arithmetic = valueFunction({
  name: SYNTAX.arithmetic,
  summary: '`+`, `-`, `*` and `/` of numbers.',
  hidden: true,
  pure: true,
  derives: true,
  attributes: {
    left: operand,
    operator: required(oneOf('+', '-', '*', '/'), 'The operator.'),
    right: operand,
  },
  evaluate({ left, operator, right }) {
    const numberOf = (value: Value, attribute: string): number => {
      try {
        return asQuantity(value)
      } catch (error) {
        const mayJoin = operator === '+' && typeof value === 'string'
        const advice = mayJoin ? '; to join texts, write "${a}${b}"' : ''
        throw Object.assign(toGateError(error), { message: messageOf(error) + advice, attribute })
      }
    }
    const [a, b] = [numberOf(left, 'left'), numberOf(right, 'right')]
    if (operator === '/' && b === 0) throw new GateError('this divides by zero', { attribute: 'right' })
    const result = OPERATIONS[operator](a, b)
    if (!Number.isFinite(result)) throw new GateError('the result is too large to be a number')
    const isSum = operator === '+' || operator === '-'
    return asDecimal(result, isSum ? Math.max(Math.abs(a), Math.abs(b), Math.abs(result)) : undefined)
  },
})

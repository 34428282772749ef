import { anyValue, oneOf, required, usedAs } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { finding } from '../../engine/answers/explanation.js'
import {
  asBoolean,
  asNumber,
  asText,
  describeValue,
  Numeral,
  RichValue,
  type Value,
} from '../../engine/answers/value.js'
import { GateError } from '../../support/errors.js'
import { hiddenDifference } from '../../support/wording.js'
import { SYNTAX } from '../../syntax/tree.js'

const OPERATORS = {
  '==': (order: number) => order === 0,
  '!=': (order: number) => order !== 0,
  '<': (order: number) => order < 0,
  '<=': (order: number) => order <= 0,
  '>': (order: number) => order > 0,
  '>=': (order: number) => order >= 0,
}

/** Negative, zero or positive, for values that have an order. */
function orderOf(left: Value, right: Value): number | undefined {
  const isVersion = (value: Value): boolean => value instanceof RichValue && value.compareTo !== undefined
  if ((isVersion(left) && typeof right === 'number') || (isVersion(right) && typeof left === 'number')) {
    throw new GateError('a version cannot be compared with a number, in which 1.10 is 1.1; put it in quotes')
  }
  if (left instanceof RichValue && left.compareTo) return left.compareTo(asText(right))
  if (right instanceof RichValue && right.compareTo) return -right.compareTo(asText(left))
  if (![left, right].some((each) => typeof each === 'number' || each instanceof Numeral)) return undefined
  const [a, b] = [asNumber(left), asNumber(right)]
  return a === b ? 0 : a - b
}

function isSame(left: Value, right: Value): boolean {
  if (typeof left === 'boolean' || typeof right === 'boolean') return asBoolean(left) === asBoolean(right)
  return asText(left) === asText(right)
}

export const compare = condition({
  name: SYNTAX.compare,
  summary: 'A comparison.',
  hidden: true,
  pure: true,
  attributes: {
    left: required(usedAs('explicit', anyValue), 'The left operand.'),
    operator: required(oneOf('==', '!=', '<', '<=', '>', '>='), 'The operator.'),
    right: required(usedAs('explicit', anyValue), 'The right operand.'),
  },
  evaluate({ left, operator, right }) {
    const isEquality = operator === '==' || operator === '!='
    const order = orderOf(left, right) ?? (isEquality ? Number(!isSame(left, right)) : undefined)
    const [a, b] = [describeValue(left), describeValue(right)]
    if (order === undefined) {
      throw new GateError(`${operator} needs numbers or semver(…) values, but has ${a} and ${b}`)
    }
    const relation =
      order === 0 ? 'equals' : isEquality ? 'differs from' : order < 0 ? 'is below' : 'is above'
    const holds = OPERATORS[operator](order)
    const hint =
      order !== 0 && typeof left === 'string' && typeof right === 'string'
        ? hiddenDifference(left, right)
        : ''
    return finding(holds, `is ${holds}: ${a} ${relation} ${b}${hint}`)
  },
})

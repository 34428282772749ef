import { finding } from '../../engine/answers/explanation.js'
import { describeValue, RichValue, type Value } from '../../engine/answers/value.js'
import { anyValue, oneOf, required, usedAs } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { SYNTAX } from '../../syntax/tree.js'
import {
  adviceOnOrder,
  areEqual,
  comparedTruth,
  hintOnDifference,
  isNothing,
  orderOf,
} from '../comparing/order.js'
import { admitPair, asksForAbsence, doubtCaseOfValues, sideOf } from '../comparing/pair.js'

const ORDERINGS = {
  '<': (order: number) => order < 0,
  '<=': (order: number) => order <= 0,
  '>': (order: number) => order > 0,
  '>=': (order: number) => order >= 0,
}

const LOWER_BOTH = 'write lower(…) around both, or equals(…, casesensitive=true) if that is meant'

/** What was taken as true or false is shown so, as it may have no text. */
function shown(value: Value, other: Value): string {
  const isTruth = typeof other === 'boolean' || other === 'true' || other === 'false'
  const truth = isTruth ? comparedTruth(value) : undefined
  if (truth !== undefined) return String(truth)
  return value instanceof RichValue && value.items && value.truth?.() ? 'an element' : describeValue(value)
}

export const compare = condition({
  name: SYNTAX.compare,
  summary: 'A comparison.',
  hidden: true,
  pure: true,
  attributes: {
    left: required(usedAs('carried', anyValue), 'The left operand.'),
    operator: required(oneOf('==', '!=', '<', '<=', '>', '>='), 'The operator.'),
    right: required(usedAs('carried', anyValue), 'The right operand.'),
  },
  evaluate({ left, operator, right }, context) {
    const sides = [sideOf(left, 'left', context), sideOf(right, 'right', context)] as const
    for (const [key, other] of [['left', sides[1]] as const, ['right', sides[0]] as const]) {
      const takesTruth = typeof other.value !== 'number' && !asksForAbsence(other)
      if (context.written(key) === 'condition' && !takesTruth) {
        const message = `a condition is only true or false, so it cannot be compared with ${describeValue(other.value)}`
        throw new GateError(`${message}; write it by itself, or after not`, { attribute: key })
      }
    }
    admitPair(...sides, context)
    const say = (holds: boolean, relation: string, hint = '') =>
      finding(holds, `is ${holds}: ${shown(left, right)} ${relation} ${shown(right, left)}${hint}`)
    if (operator === '==' || operator === '!=') {
      const isSame = sides.some(asksForAbsence) ? isNothing(left) && isNothing(right) : areEqual(left, right)
      if (isSame) return say(operator === '==', 'equals')
      doubtCaseOfValues(left, right, LOWER_BOTH, context)
      return say(operator === '!=', 'differs from', hintOnDifference(left, right))
    }
    const order = orderOf(left, right)
    if (order === undefined) {
      const found = `${describeValue(left)} and ${describeValue(right)}`
      throw new GateError(
        `${operator} needs numbers or versions, but has ${found}; ${adviceOnOrder(left, right)}`,
      )
    }
    return say(ORDERINGS[operator](order), order === 0 ? 'equals' : order < 0 ? 'is below' : 'is above')
  },
})

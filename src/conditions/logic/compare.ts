import { itemsOf } from '../../engine/model/fields.js'
import { testsForAbsence, orderOf, type Side, comparesAsBoolean } from '../../engine/model/comparing.js'
import { verdict } from '../../engine/model/explanation.js'
import { asBoolean, asText, numberIn } from '../../engine/model/reading.js'
import { describeValue, isList, kindOf, Numeral, type Value } from '../../engine/model/value.js'
import { anyValue, oneOf, required, usedAs } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { rewriteBooleanComparison } from '../../engine/validating/choices.js'
import { GateError } from '../../support/errors.js'
import { hiddenDifference } from '../../support/wording.js'
import { SYNTAX } from '../../syntax/tree.js'
import { checkComparison, cannotCompareCondition } from '../comparing/checking.js'
import { reportAbsentInPair, judgeEquality, sideOf } from '../comparing/equality.js'

const ORDERINGS = {
  '<': (order: number) => order < 0,
  '<=': (order: number) => order <= 0,
  '>': (order: number) => order > 0,
  '>=': (order: number) => order >= 0,
}

/** A program's output that was compared as a boolean is shown as true or false, since it may have no text. */
function shown({ value }: Side, other: Side): string {
  const isTruth =
    kindOf(value) === 'output' && (typeof other.value === 'boolean' || comparesAsBoolean(value, other))
  return isTruth ? String(asBoolean(value)) : describeValue(value)
}

/** Explains the difference between two values that look equal. */
function hintOnDifference(left: Value, right: Value): string {
  if (typeof left === 'string' && typeof right === 'string') return hiddenDifference(left, right)
  if (isList(left) && isList(right)) {
    const [a = [], b = []] = [left, right].map(itemsOf)
    const at = (item: Value | undefined): string => (item === undefined ? 'nothing' : describeValue(item))
    const index = (a.length > b.length ? a : b).findIndex((_, nth) => at(a[nth]) !== at(b[nth]))
    return index < 0 ? '' : `; at [${index}] they have ${at(a[index])} and ${at(b[index])}`
  }
  const [numeral, other] = left instanceof Numeral ? [left, right] : [right, left]
  const isSameNumber =
    numeral instanceof Numeral && kindOf(other) === 'text' && numeral.number === numberIn(asText(other))
  return isSameNumber ? '; beside a text a number keeps its spelling, so for its value write number(…)' : ''
}

export const compare = condition({
  name: SYNTAX.compare,
  summary: 'A comparison.',
  hidden: true,
  pure: true,
  isFoldable: true,
  attributes: {
    left: required(usedAs('carried', anyValue), 'The left operand.'),
    operator: required(oneOf('==', '!=', '<', '<=', '>', '>='), 'The operator.'),
    right: required(usedAs('carried', anyValue), 'The right operand.'),
  },
  rewrite: rewriteBooleanComparison,
  check: (call) =>
    checkComparison(
      call.operand('left'),
      call.operand('operator').value as string,
      call.operand('right'),
      call,
    ),
  evaluate(input, context) {
    const { operator } = input
    const [left, right] = [sideOf(input.left, 'left', context), sideOf(input.right, 'right', context)]
    for (const [key, other] of [['left', right] as const, ['right', left] as const]) {
      if (context.formOf(key) === 'condition' && (kindOf(other.value) === 'number' || testsForAbsence(other)))
        throw new GateError(cannotCompareCondition(describeValue(other.value)), { attribute: key })
    }
    const toVerdict = (holds: boolean, relation: string, hint = '') =>
      verdict(holds, `is ${holds}: ${shown(left, right)} ${relation} ${shown(right, left)}${hint}`)
    if (operator === '==' || operator === '!=') {
      if (judgeEquality(left, right, context)) return toVerdict(operator === '==', 'equals')
      return toVerdict(operator === '!=', 'differs from', hintOnDifference(left.value, right.value))
    }
    reportAbsentInPair(left, right, context)
    const order = orderOf(left.value, right.value)
    return toVerdict(ORDERINGS[operator](order), order === 0 ? 'equals' : order < 0 ? 'is below' : 'is above')
  },
})

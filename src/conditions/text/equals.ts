import { type AttributeType, flag, optional, required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { asBoolean, asText } from '../../engine/model/reading.js'
import { isStructure, ReferenceValue, type Value } from '../../engine/model/value.js'
import { equalsIgnoreCase, javaTrim } from '../../support/java-text.js'
import { hiddenDifference, quote } from '../../support/wording.js'
import { reportAbsentInPair, CASE_ADVICE, differInCase, doubtCase, sideOf } from '../comparing/equality.js'
import { checkRelation } from '../comparing/checking.js'
import { type Side, comparesAsBoolean } from '../../engine/model/comparing.js'
import { rewriteBooleanComparison } from '../../engine/validating/choices.js'

const operand: AttributeType<Value> = {
  name: 'text',
  reads: 'text',
  takesCondition: true,
  use: 'carried',
  parse: (value) => (isStructure(value) ? asText(value) : value),
}

const textBeside = ({ value }: Side, other: Side): string =>
  comparesAsBoolean(value, other) ? String(asBoolean(value)) : asText(value)

export const equals = condition({
  name: 'equals',
  summary: 'Two texts are the same.',
  example: "equals(runner.os, 'linux', casesensitive=false)",
  pure: true,
  isFoldable: true,
  noDescription: true,
  attributes: {
    arg1: required(operand, 'The first text.'),
    arg2: required(operand, 'The second text.'),
    casesensitive: optional(flag, 'Whether letter case counts.', true),
    trim: optional(flag, 'Whether to strip white space from both ends first.', false),
    forcestring: optional(flag, 'Whether to compare `${ant.refid:…}` by its text.', false),
  },
  positional: ['arg1', 'arg2'],
  rewrite: rewriteBooleanComparison,
  check(call) {
    const [a, b] = [call.argument('arg1'), call.argument('arg2')]
    if (!a || !b || call.argument('casesensitive') || call.argument('trim')) return
    checkRelation(a, b, 'equals', call)
    checkRelation(b, a, 'equals', call)
  },
  evaluate({ arg1, arg2, casesensitive, trim, forcestring }, context) {
    const [left, right] = [sideOf(arg1, 'arg1', context), sideOf(arg2, 'arg2', context)]
    reportAbsentInPair(left, right, context)
    const texts = [textBeside(left, right), textBeside(right, left)]
    const shown = (holds: boolean): string => texts.map(quote).join(holds ? ' is ' : ' is not ')
    if (!forcestring && (arg1 instanceof ReferenceValue || arg2 instanceof ReferenceValue)) {
      const holds = arg1 instanceof ReferenceValue && arg2 instanceof ReferenceValue && arg1.id === arg2.id
      return verdict(holds, `${shown(holds)}, as a reference equals only itself`)
    }
    const [a = '', b = ''] = trim ? texts.map(javaTrim) : texts
    const holds = casesensitive ? a === b : equalsIgnoreCase(a, b)
    if (!context.formOf('casesensitive') && differInCase(a, b)) doubtCase(a, b, CASE_ADVICE, context)
    return verdict(holds, shown(holds) + (holds ? '' : hiddenDifference(a, b)))
  },
})

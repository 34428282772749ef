import {
  asText,
  isStructure,
  Numeral,
  RichValue,
  truthOfWord,
  type Value,
} from '../../engine/answers/value.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { type Child, operands } from '../../engine/declaring/slots.js'
import { admit } from '../../engine/declaring/use.js'
import { SYNTAX } from '../../syntax/tree.js'

/** Whether it is what GitHub passes over: false, 0, null or empty text. */
function isNothing(value: Value): boolean {
  if (isStructure(value)) return false
  if (value instanceof RichValue && value.truth?.() !== undefined) return value.isBlank?.() ?? false
  return value === false || (value instanceof Numeral ? value.number : value) === 0 || asText(value) === ''
}

const traits = { hidden: true, pure: true, children: { operands: operands('The operands.') } }
const last = (all: Child<Value>[]): Promise<Value> => (all.at(-1) as Child<Value>).evaluate()

export const firstGiven = valueFunction({
  ...traits,
  name: SYNTAX.or,
  summary: "`||` as a value: the first operand that is given, or the last. The text 'false' is given.",
  isExplicit: true,
  async evaluate({ operands }, context) {
    for (const operand of operands.slice(0, -1)) {
      const value = await operand.evaluate()
      if (!isNothing(value)) return value
      admit(value, 'explicit', context)
    }
    return last(operands)
  },
})

export const firstFalse = valueFunction({
  ...traits,
  name: SYNTAX.and,
  summary: "`&&` as a value: the first operand that is false, or the last. The text 'false' is false.",
  async evaluate({ operands }, context) {
    for (const operand of operands.slice(0, -1)) {
      const value = await operand.evaluate()
      admit(value, 'flag', context)
      const truth = value instanceof RichValue ? value.truth?.() : undefined
      if (truth === undefined && isNothing(value)) return value
      if ((truth ?? (isStructure(value) || truthOfWord(asText(value)))) === false) return false
    }
    return last(operands)
  },
})

// `a || b` is a condition where one is wanted, and gives an operand where a value is.
import { isAntFalse, isAntTrue } from '../../support/java-text.js'
import { type Element, SYNTAX } from '../tree.js'

const isTruthWord = ({ constant }: Element): boolean =>
  constant !== undefined && (isAntTrue(constant.text) || isAntFalse(constant.text))

/** A literal that is no boolean, or a text made of parts, can only be meant as a default. */
const isDefault = ({ constant, name }: Element): boolean =>
  constant ? typeof constant.value !== 'boolean' : name === SYNTAX.join || name === SYNTAX.list

/** What `and` or `or` of these operands is where a value is wanted. The words choose only before a default. */
export function choiceOf(name: string, spelling: string, operands: Element[]): Element['asValue'] {
  const last = operands.at(-1) as Element
  const hasDefault = isDefault(last) || last.asValue?.hasDefault === true
  if (name === 'xor' || (spelling === name && (!hasDefault || isTruthWord(last)))) return undefined
  return { name: name === 'or' ? SYNTAX.or : SYNTAX.and, hasDefault }
}

/** Beside `true` or `'true'`, a truth value is meant: `yes` counts too, and `'false' || 'true'` of variables holds. */
export function compareAsTruth(left: Element, right: Element): void {
  const [choice, other] = left.asValue ? [left, right] : [right, left]
  if (!choice.asValue || !other.constant || !isTruthWord(other)) return
  if (!choice.asValue.hasDefault) choice.asValue = undefined
  else if (isTruthWord(choice.children.at(-1) as Element))
    other.constant = { ...other.constant, value: isAntTrue(other.constant.text) }
}

// `a || b` is a logical or when used as a condition, and selects one of its operands when used as a value.
import { type Element, SYNTAX } from '../../syntax/tree.js'
import { truthOfWord } from '../model/reading.js'

export const isTruthWord = ({ constant }: Element): boolean =>
  constant !== undefined && constant.text !== '' && truthOfWord(constant.text) !== undefined

/** A non-boolean literal, an interpolated text or a list can only be meant as a default. */
function isDefault(element: Element): boolean {
  const { constant, name } = element
  if (constant) return typeof constant.value !== 'boolean'
  return name === SYNTAX.list || isQuoted(element) || (choiceOf(element)?.hasDefault ?? false)
}

/** Whether the element is quoted text, or a `+` with such an operand. */
export function isQuoted({ constant, name, attributes }: Element): boolean {
  if (name !== SYNTAX.plus) return typeof constant?.value === 'string' || name === SYNTAX.join
  return attributes.some(({ value }) => typeof value !== 'string' && isQuoted(value))
}

/**
 * Returns the value function for an `and` or `or` used as a value. The word forms select an operand only before a
 * default.
 */
export function choiceOf({
  name,
  operator,
  children,
}: Element): { name: string; hasDefault: boolean } | undefined {
  const last = children.at(-1)
  if (!operator || !last || name === 'xor') return undefined
  const hasDefault = isDefault(last)
  if (operator === name && (!hasDefault || isTruthWord(last))) return undefined
  return { name: name === 'or' || name === SYNTAX.or ? SYNTAX.or : SYNTAX.and, hasDefault }
}

/** Rewrites a comparison with `true` or `'true'` so that an operand `a || b` is read as the logical `a or b`. */
export function rewriteBooleanComparison(element: Element): Element {
  const given = element.attributes.flatMap(({ value }) => (typeof value === 'string' ? [] : value))
  const operands = element.name === SYNTAX.compare ? given : element.children
  const choice = operands.find((each) => choiceOf(each)?.hasDefault === false)
  if (!choice || !operands.some(isTruthWord)) return element
  const asLogic = <T>(operand: T): T | Element =>
    operand === choice ? { ...choice, operator: undefined } : operand
  return {
    ...element,
    attributes: element.attributes.map((each) => ({ ...each, value: asLogic(each.value) })),
    children: element.children.map(asLogic),
  }
}

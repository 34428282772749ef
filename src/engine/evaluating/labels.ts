import { splitCredentials } from '../../support/credentials.js'
import { labelOfValue, LONGEST_LABEL } from '../../syntax/tree.js'
import type { Node } from '../declaring/node.js'
import type { Value } from '../model/value.js'

/** Returns a condition's name for the explanation. Values and operators appear as they were written. */
export const labelOf = ({ definition, element, readAsCondition }: Node): string =>
  readAsCondition || element.name.startsWith('(') ? labelOfValue(element) : definition.name

/**
 * Returns the name and main arguments of a condition that has no reason yet. `values` holds the attributes that
 * have been evaluated.
 */
export function labelWithArguments(node: Node, values?: ReadonlyMap<string, Value>): string {
  const main = node.definition.positional.flatMap((key) => {
    const operand = node.attributes.find((each) => each.key === key)?.operand
    const value = operand && 'value' in operand ? operand.value : values?.get(key)
    return typeof value === 'string' && value.length <= LONGEST_LABEL ? [splitCredentials(value).url] : []
  })
  // Without its first argument, `contains(read(…), 'x')` would read as `contains x`.
  const subject = node.attributes.find(({ key }) => key === node.definition.positional[0])
  const isKnown = subject && ('value' in subject.operand || typeof values?.get(subject.key) === 'string')
  const hasSubject = node.definition.positional.length > 0 || !node.definition.pure
  if (node.element.syntax === 'expression' && !isKnown && hasSubject && node.element.children.length > 0)
    return labelOfValue(node.element)
  return [labelOf(node), ...(node.readAsCondition ? [] : main)].join(' ')
}

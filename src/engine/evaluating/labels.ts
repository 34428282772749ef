import { splitCredentials } from '../../support/credentials.js'
import { labelOfValue, LONGEST_LABEL } from '../../syntax/tree.js'
import type { Node } from '../declaring/node.js'
import type { Value } from '../model/value.js'

/** The name of a condition in the explanation. Values and operators stand there as they were written. */
export const labelOf = ({ definition, element, readAsCondition }: Node): string =>
  readAsCondition || element.name.startsWith('(') ? labelOfValue(element) : definition.name

/**
 * The name with its main attributes, for a condition that has not said what it saw.
 * `values` are those of its attributes, once they have been evaluated.
 */
export function outlineOf(node: Node, values?: ReadonlyMap<string, Value>): string {
  const main = node.definition.positional.flatMap((key) => {
    const operand = node.attributes.find((each) => each.key === key)?.operand
    const value = operand && 'value' in operand ? operand.value : values?.get(key)
    return typeof value === 'string' && value.length <= LONGEST_LABEL ? [splitCredentials(value).url] : []
  })
  // Without its subject, `contains(read(…), 'x')` would read as `contains x`.
  const subject = node.attributes.find(({ key }) => key === node.definition.positional[0])
  const isKnown = subject && ('value' in subject.operand || typeof values?.get(subject.key) === 'string')
  const hasSubject = node.definition.positional.length > 0 || !node.definition.pure
  if (node.element.syntax === 'expression' && !isKnown && hasSubject && node.element.children.length > 0)
    return labelOfValue(node.element)
  return [labelOf(node), ...(node.readAsCondition ? [] : main)].join(' ')
}

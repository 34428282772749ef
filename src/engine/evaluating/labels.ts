import { splitCredentials } from '../../support/credentials.js'
import { labelOfValue, LONGEST_LABEL } from '../../syntax/tree.js'
import type { Node } from '../declaring/node.js'
import type { Value } from '../answers/value.js'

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
  return [labelOf(node), ...(node.readAsCondition ? [] : main)].join(' ')
}

import { splitCredentials } from '../support/credentials.js'
import { type Element, sourceTextOf } from '../syntax/tree.js'
import type { Node } from './node.js'
import type { Value } from './value.js'

const LONGEST_LABEL = 120

/** An expression as it was written, where that is short enough to read in a line. */
function excerptOf(element: Element): string | undefined {
  const text = element.end - element.at.offset <= LONGEST_LABEL ? sourceTextOf(element) : undefined
  return text?.includes('\n') ? undefined : text
}

/** The name of a condition in the explanation. Values and operators stand there as they were written. */
export function labelOf({ definition, element, readAsCondition }: Node): string {
  const isSyntax = element.name.startsWith('(')
  if (!isSyntax && !readAsCondition) return definition.name
  return (
    excerptOf(element) ?? (isSyntax ? `the ${element.name.slice(1, -1)} expression` : `${definition.name}(…)`)
  )
}

/**
 * The name with its main attributes, for a condition that has not said what it saw.
 * `values` are those of its attributes, once they have been evaluated.
 */
export function outlineOf(node: Node, values?: ReadonlyMap<string, Value>): string {
  const main = node.definition.positional.flatMap((key) => {
    const operand = node.attributes.find((each) => each.key === key)?.operand
    const value = operand?.from === 'constant' ? operand.value : values?.get(key)
    return typeof value === 'string' && value.length <= LONGEST_LABEL ? [splitCredentials(value).url] : []
  })
  return [labelOf(node), ...(node.readAsCondition ? [] : main)].join(' ')
}

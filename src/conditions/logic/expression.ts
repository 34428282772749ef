import type { Element } from '../../syntax/tree.js'
import { condition } from '../../engine/declaring/definition.js'
import { CONDITION } from '../../engine/declaring/kinds.js'
import { one } from '../../engine/declaring/slots.js'
import { errorOf, GateError, problemOf } from '../../support/errors.js'
import { embeddedSource } from '../../syntax/embedded.js'
import { parseExpression } from '../../syntax/expression/parser.js'

/** Caches the parsed expression, because every attempt must evaluate the same element objects that the checker saw. */
const rewritten = new WeakMap<Element, Element>()

function parse(element: Element): Element {
  try {
    return parseExpression(embeddedSource(element))
  } catch (error) {
    throw errorOf(problemOf(error, 'syntax', element.at))
  }
}

export const expression = condition({
  name: 'expression',
  summary: 'Embeds an expression in XML. Its text is not expanded first: names are read as values.',
  example: "<expression>json('package.json').private != true</expression>",
  pure: true,
  children: { condition: one(CONDITION, 'The expression, written as the text of the element.') },
  rewrite(element) {
    if (element.syntax !== 'xml') return element
    const [nested] = element.children
    if (nested) throw new GateError('<expression> holds text, not elements; write < as &lt;', nested)
    const result = rewritten.get(element) ?? { ...element, text: '', children: [parse(element)] }
    rewritten.set(element, result)
    return result
  },
  evaluate: ({ condition: { holds, because } }) => ({ holds, reason: '', because }),
})

import { optional, text } from '../../engine/declaring/attributes.js'
import { condition, type Definition } from '../../engine/declaring/definition.js'
import type { Verdict } from '../../engine/model/explanation.js'
import { CONDITION } from '../../engine/declaring/kinds.js'
import { one } from '../../engine/declaring/slots.js'
import { NAMESPACE } from '../../syntax/tree.js'
import { negate } from './connective.js'

function assertion(name: string, wanted: boolean): Definition<Verdict> {
  return condition({
    name,
    namespace: NAMESPACE.antunit,
    summary: `AntUnit's assertion, as a check that the nested condition is ${wanted}.`,
    example: `<au:${name}><isset property="release"/></au:${name}>`,
    pure: true,
    attributes: { message: optional(text, 'The reason to give if it fails.') },
    children: { condition: one(CONDITION, 'What is asserted.') },
    evaluate({ message, condition }) {
      const { holds, because } = wanted ? condition : negate(condition)
      if (holds || !message) return { holds, reason: '', because }
      return { holds, reason: message, because: `${message} (${because})` }
    },
  })
}

export const assertTrue = assertion('assertTrue', true)
export const assertFalse = assertion('assertFalse', false)

import { condition } from '../../engine/declaring/definition.js'
import { CONDITION } from '../../engine/declaring/kinds.js'
import { lazy, many } from '../../engine/declaring/slots.js'
import { shortCircuit } from './connective.js'

export const and = condition({
  name: 'and',
  summary: 'Every nested condition holds. It stops at the first that does not.',
  example: "exists('package.json') and os('unix')",
  pure: true,
  isFoldable: true,
  children: { conditions: lazy(many(CONDITION, 'The operands.')) },
  evaluate: ({ conditions }) => shortCircuit(false, conditions),
})

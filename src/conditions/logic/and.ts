import { condition } from '../../engine/definition.js'
import { CONDITION } from '../../engine/kinds.js'
import { lazy, many } from '../../engine/slots.js'
import { untilOneIs } from './connective.js'

export const and = condition({
  name: 'and',
  summary: 'Every nested condition holds. It stops at the first that does not.',
  example: "exists('package.json') and os('unix')",
  pure: true,
  children: { conditions: lazy(many(CONDITION, 'The operands.')) },
  evaluate: ({ conditions }) => untilOneIs(false, conditions),
})

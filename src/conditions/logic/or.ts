import { condition } from '../../engine/declaring/definition.js'
import { CONDITION } from '../../engine/declaring/kinds.js'
import { lazy, many } from '../../engine/declaring/slots.js'
import { shortCircuit } from './connective.js'

export const or = condition({
  name: 'or',
  summary: 'At least one nested condition holds. It stops at the first that does.',
  example: "os('mac') or os('windows')",
  pure: true,
  isFoldable: true,
  children: { conditions: lazy(many(CONDITION, 'The operands.')) },
  evaluate: ({ conditions }) => shortCircuit(true, conditions),
})

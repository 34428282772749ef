import { condition } from '../../engine/declaring/definition.js'
import { CONDITION } from '../../engine/declaring/kinds.js'
import { one } from '../../engine/declaring/slots.js'
import { negate } from './connective.js'

export const not = condition({
  name: 'not',
  summary: 'The nested condition is false. An error stays an error.',
  example: "not exists('.skip-release')",
  pure: true,
  isFoldable: true,
  children: { condition: one(CONDITION, 'The operand.') },
  evaluate: ({ condition }) => negate(condition),
})

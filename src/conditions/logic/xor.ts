import { condition } from '../../engine/declaring/definition.js'
import { CONDITION } from '../../engine/declaring/kinds.js'
import { many } from '../../engine/declaring/slots.js'
import { allReasons } from './connective.js'

export const xor = condition({
  name: 'xor',
  summary: 'An odd number of the nested conditions hold. All are evaluated.',
  example: "exists('yarn.lock') xor exists('package-lock.json')",
  pure: true,
  isFoldable: true,
  exactCase: true,
  children: { conditions: many(CONDITION, 'The operands.') },
  evaluate({ conditions }) {
    const count = conditions.filter(({ holds }) => holds).length
    const holds = count % 2 === 1
    const reason = `has ${count} of ${conditions.length} true${holds ? '' : ', wanted an odd number'}`
    return {
      holds,
      reason,
      because: `xor ${reason}${conditions.length ? `: ${allReasons(conditions)}` : ''}`,
    }
  },
})

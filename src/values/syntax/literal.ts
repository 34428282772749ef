import { valueFunction } from '../../engine/declaring/definition.js'
import { SYNTAX } from '../../syntax/tree.js'

export const literal = valueFunction({
  name: SYNTAX.literal,
  summary: 'A string, a number, `true` or `false`.',
  hidden: true,
  pure: true,
  evaluate: (_, { element }) => element.constant?.value ?? '',
})

import { valueFunction } from '../../engine/declaring/definition.js'
import { SYNTAX } from '../../syntax/tree.js'
import type { Value } from '../../engine/answers/value.js'
import { optional, several } from '../../engine/declaring/attributes.js'

export const literal = valueFunction({
  name: SYNTAX.literal,
  summary: 'A string, a number, `true` or `false`.',
  hidden: true,
  pure: true,
  evaluate: (_, { element }) => element.constant?.value ?? '',
})

export const list = valueFunction({
  name: SYNTAX.list,
  summary: 'A list in square brackets.',
  hidden: true,
  pure: true,
  attributes: { items: optional(several, 'Its items.', []) },
  positional: ['items'],
  evaluate: ({ items }): Value => items,
})

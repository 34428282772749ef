import { kindOf } from '../../engine/model/value.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { SYNTAX } from '../../syntax/tree.js'
import { makeList } from '../../engine/model/fields.js'
import { ANY, listOf } from '../../engine/model/types.js'
import { valueOfLiteral } from '../../engine/validating/bind.js'
import { optional, variadicValues } from '../../engine/declaring/attributes.js'

export const literal = valueFunction({
  name: SYNTAX.literal,
  summary: 'A string, a number, `true` or `false`.',
  hidden: true,
  gives: ANY,
  pure: true,
  isFoldable: true,
  check({ element: { at, end, constant } }) {
    const value = constant && valueOfLiteral(constant)
    const type = { ...ANY, kinds: [kindOf(value ?? '')] }
    return { type, value, literal: { at, end }, start: typeof value === 'string' ? value : undefined }
  },
  evaluate: (_, { element: { constant } }) => (constant ? valueOfLiteral(constant) : ''),
})

export const list = valueFunction({
  name: SYNTAX.list,
  summary: 'A list in square brackets.',
  hidden: true,
  gives: listOf(ANY),
  pure: true,
  isFoldable: true,
  attributes: { items: optional(variadicValues, 'Its items.', []) },
  positional: ['items'],
  check(call) {
    const { type = listOf(ANY), items = [] } = call.argument('items') ?? {}
    return { type, items }
  },
  evaluate: ({ items }) => makeList(items),
})

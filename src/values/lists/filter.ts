import { ANY, itemTypeOf, listOf } from '../../engine/model/types.js'
import { partOfList } from '../../engine/model/fields.js'
import type { Value } from '../../engine/model/value.js'
import { required } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { CONDITION } from '../../engine/declaring/kinds.js'
import { itemList } from '../../engine/declaring/lists.js'
import { lambda } from '../../engine/declaring/slots.js'

export const filter = valueFunction({
  name: 'filter',
  summary: 'The items of a list that pass a test.',
  example: "count(filter(glob('dist/*.js'), f => size(f) > '100K')) <= 2",
  gives: listOf(ANY),
  isFoldable: true,
  pure: true,
  attributes: { list: required(itemList, 'The list.') },
  positional: ['list'],
  children: { test: lambda(CONDITION, 'The test of an item, as `x => …`.') },
  check: (call) => ({ type: listOf(itemTypeOf(call.operand('list').type)) }),
  async evaluate({ list, test }) {
    const kept: Value[] = []
    for (const item of list.items) if ((await test(item)).holds) kept.push(item)
    return partOfList(kept, list.whole)
  },
})

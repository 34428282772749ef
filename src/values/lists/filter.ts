import { isFromEvent, listFrom } from '../../engine/answers/fields.js'
import type { Value } from '../../engine/answers/value.js'
import { required } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { CONDITION } from '../../engine/declaring/kinds.js'
import { doubtEmptyList, itemList } from '../../engine/declaring/lists.js'
import { lambda } from '../../engine/declaring/slots.js'

export const filter = valueFunction({
  name: 'filter',
  summary: 'The items of a list that pass a test.',
  example: "count(filter(glob('dist/*.js'), f => size(f) > '100K')) <= 2",
  pure: true,
  attributes: { list: required(itemList, 'The list.') },
  positional: ['list'],
  children: { test: lambda(CONDITION, 'The test of an item, as `x => …`.') },
  async evaluate({ list, test }, context) {
    if (list.items.length === 0 && !isFromEvent(list.whole)) doubtEmptyList(context)
    const kept: Value[] = []
    for (const item of list.items) if ((await test(item)).holds) kept.push(item)
    return listFrom(list.whole, kept)
  },
})

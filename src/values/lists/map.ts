import { makeList } from '../../engine/model/fields.js'
import { ANY, listOf, orAbsent } from '../../engine/model/types.js'
import type { Value } from '../../engine/model/value.js'
import { required, usedAs } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { VALUE } from '../../engine/declaring/kinds.js'
import { itemList } from '../../engine/declaring/lists.js'
import { lambda } from '../../engine/declaring/slots.js'

export const map = valueFunction({
  name: 'map',
  summary: 'A list of the values that an expression gives for each item.',
  example: "'1.4.0' in map(glob('packages/*/package.json'), p => versionOf(p))",
  gives: listOf(ANY),
  pure: true,
  isFoldable: true,
  attributes: { list: required(usedAs('carried', itemList), 'The list.') },
  positional: ['list'],
  children: { result: lambda(VALUE, 'The value for an item, as `x => …`.') },
  check(call) {
    const type = listOf(call.nested('result')[0]?.type ?? ANY)
    return { type: call.operand('list').type.kinds.includes('absent') ? orAbsent(type) : type }
  },
  async evaluate({ list: { whole, items }, result }) {
    // The original value is returned, so that a missing list stays missing.
    if (items.length === 0) return whole
    const results: Value[] = []
    for (const item of items) results.push(await result(item))
    return makeList(results)
  },
})

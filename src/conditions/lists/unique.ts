import { asText } from '../../engine/model/reading.js'
import type { Value } from '../../engine/model/value.js'
import { required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { VALUE } from '../../engine/declaring/kinds.js'
import { itemList } from '../../engine/declaring/lists.js'
import { lambda, type Lambda, type Slot } from '../../engine/declaring/slots.js'
import { reportAbsent } from '../../engine/declaring/use.js'
import { listSome, plural, quote } from '../../support/wording.js'
import { nameOf } from './quantifiers.js'

const key: Slot<Lambda<Value> | undefined> = lambda(
  VALUE,
  'The key that must be unique, as `x => …`. The default is the item itself.',
  0,
)

export const unique = condition({
  name: 'unique',
  summary: 'No two items of a list are the same as text. The reason names the duplicates.',
  example: "unique(glob('migrations/*.sql'), f => match(f, '/(\\d+)_'))",
  pure: true,
  isFoldable: true,
  attributes: { list: required(itemList, 'The list.') },
  positional: ['list'],
  children: { key },
  async evaluate({ list: { items }, key }, context) {
    const owners = new Map<string, string[]>()
    for (const [index, item] of items.entries()) {
      const value = key ? await key(item) : item
      reportAbsent(value, 'text', context)
      const names = owners.get(asText(value)) ?? []
      names.push(key ? nameOf(item, index) : `[${index}]`)
      owners.set(asText(value), names)
    }
    const repeats = [...owners].flatMap(([text, names]) =>
      names.length > 1 ? `${quote(text)} is shared by ${listSome(names)}` : [],
    )
    return repeats.length > 0
      ? { holds: false, reason: `fails: ${listSome(repeats, 5, '; ')}` }
      : { holds: true, reason: `holds for ${plural(items.length, 'item')}` }
  },
})

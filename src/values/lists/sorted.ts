import { orderOf } from '../../engine/model/comparing.js'
import { partOfList } from '../../engine/model/fields.js'
import { asNumber, asText } from '../../engine/model/reading.js'
import { canRead, orderedAs } from '../../engine/model/table.js'
import { ANY, itemTypeOf, listOf, orAbsent } from '../../engine/model/types.js'
import { kindOf, RichValue, type Value } from '../../engine/model/value.js'
import { required, usedAs } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { VALUE } from '../../engine/declaring/kinds.js'
import { itemList } from '../../engine/declaring/lists.js'
import { lambda, type Lambda, type Slot } from '../../engine/declaring/slots.js'
import { reportAbsent } from '../../engine/declaring/use.js'

const key: Slot<Lambda<Value> | undefined> = lambda(
  VALUE,
  'The sort key, as `x => …`. The default is the item itself.',
  0,
)

function byText(a: Value, b: Value): number {
  const [x, y] = [asText(a), asText(b)]
  return x < y ? -1 : Number(x > y)
}

function readLike(model: Value, value: Value): Value {
  const kind = kindOf(value)
  if (orderedAs(kind, kind) || !canRead(kind, 'number')) return value
  if (orderedAs(kindOf(model), kind) === 'number') return asNumber(value)
  return (model instanceof RichValue ? model.parseLike?.(asText(value)) : undefined) ?? value
}

export const sorted = valueFunction({
  name: 'sorted',
  summary: 'A list in ascending order: numbers and versions by value, and texts by character code.',
  example: "sorted(split(command('git', 'tag', '--list', 'v*')), t => semver(t))[-1] == github.ref_name",
  gives: listOf(ANY),
  pure: true,
  isFoldable: true,
  attributes: { list: required(usedAs('carried', itemList), 'The list.') },
  positional: ['list'],
  children: { key },
  check(call) {
    const { type } = call.operand('list')
    const result = listOf(itemTypeOf(type))
    return { type: type.kinds.includes('absent') ? orAbsent(result) : result }
  },
  async evaluate({ list: { whole, items }, key }, context) {
    // The original value is returned, so that a missing list stays missing.
    if (items.length === 0) return whole
    const rows: { item: Value; by: Value }[] = []
    for (const item of items) rows.push({ item, by: key ? await key(item) : item })
    for (const { by } of rows) reportAbsent(by, 'text', context)
    const ordered = rows.find(({ by }) => orderedAs(kindOf(by), kindOf(by)))?.by
    // If any key is a number or a version, all keys are converted to that type, because two texts among them
    // could not be ordered.
    const compare = ordered === undefined ? byText : orderOf
    for (const row of rows) if (ordered !== undefined) row.by = readLike(ordered, row.by)
    rows.sort((a, b) => compare(a.by, b.by))
    const texts = ordered === undefined && !key ? rows.map(({ by }) => asText(by)) : []
    if (
      texts.every((text) => /^v?\d+(\.\d+)*$/.test(text)) &&
      texts.some(
        (text, nth) => nth > 0 && text.localeCompare(texts[nth - 1] ?? '', 'en', { numeric: true }) < 0,
      )
    )
      context.doubt(
        'these are sorted as texts, so 10 is before 9; add x => number(x) or x => semver(x), or x => x if that is meant',
        { evenIfFalse: true },
      )
    return partOfList(
      rows.map(({ item }) => item),
      whole,
    )
  },
})

import { NUMBER } from '../../engine/model/types.js'
import { asNumber } from '../../engine/model/reading.js'
import type { Value } from '../../engine/model/value.js'
import { required } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { VALUE } from '../../engine/declaring/kinds.js'
import { itemList } from '../../engine/declaring/lists.js'
import { lambda, type Lambda, type Slot } from '../../engine/declaring/slots.js'
import { reportAbsent } from '../../engine/declaring/use.js'
import { asDecimal } from '../text/decimal.js'

const term: Slot<Lambda<Value> | undefined> = lambda(
  VALUE,
  'The number to add for an item, as `x => …`. The default is the item itself.',
  0,
)

export const sum = valueFunction({
  name: 'sum',
  summary: 'The sum of the numbers in a list.',
  example: "sum(glob('dist/**/*.js'), f => size(f)) <= '500K'",
  gives: NUMBER,
  isFoldable: true,
  pure: true,
  attributes: { list: required(itemList, 'The list.') },
  positional: ['list'],
  children: { term },
  async evaluate({ list, term }, context) {
    let total = 0
    for (const item of list.items) {
      const value = term ? await term(item) : item
      reportAbsent(value, 'text', context)
      const number = asNumber(value)
      total = asDecimal(total + number, Math.abs(total) + Math.abs(number))
    }
    return total
  },
})

import { anyValue, optional, usedAs } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { describeValue, isStructure, type Value } from '../../engine/answers/value.js'
import { GateError } from '../../support/errors.js'
import { itemsOf } from '../../engine/answers/fields.js'
import { tallyOf, describeTally } from '../../resources/tally.js'
import { maybe } from '../../engine/declaring/slots.js'
import { COLLECTION } from '../../resources/kinds.js'

function sizeOf(value: Value): number {
  if (value === '') return 0
  const items = itemsOf(value)
  if (items) return items.length
  const advice =
    typeof value === 'string'
      ? "; for files, write count(glob('pattern')), and for characters length(text)"
      : isStructure(value)
        ? '; to count its fields, write .* after it'
        : ''
  throw new GateError(`count() needs a collection or a list, but got ${describeValue(value)}${advice}`, {
    attribute: 'list',
  })
}

export const count = valueFunction({
  name: 'count',
  summary: 'The number of resources in a collection, of items in a list, or of selected XML elements.',
  example: "count(fileset('dist', includes='*.tgz')) == 1",
  pure: true,
  attributes: {
    list: optional(usedAs('flag', anyValue), 'A list or an XML selection. An absent field counts 0.'),
  },
  positional: ['list'],
  children: { collection: maybe(COLLECTION, 'What to count.') },
  async evaluate({ list, collection }, context) {
    if (list !== undefined && !collection) return sizeOf(list)
    if (list !== undefined || !collection) throw new GateError('count() needs one collection or one list')
    const tally = await tallyOf(collection)
    if (tally.count > 0) context.cite({ note: describeTally(tally) })
    return tally.count
  },
})

import { canRead, type ValueKind } from '../../engine/model/table.js'
import { NUMBER } from '../../engine/model/types.js'
import { anyValue, optional, usedAs } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { describeValue, kindOf, type Value } from '../../engine/model/value.js'
import { GateError } from '../../support/errors.js'
import { itemsOf } from '../../engine/model/fields.js'
import { tallyOf, describeTally } from '../../resources/tally.js'
import { maybe } from '../../engine/declaring/slots.js'
import { COLLECTION } from '../../resources/kinds.js'

function cannotCount(shown: string, kind: ValueKind | undefined): string {
  const advice = {
    text: "; for files, write count(glob('pattern')), and for characters length(text)",
    record: '; to count its fields, write .* after it',
    output: '; to count its lines, write count(split(command(…)))',
  }[kind as string]
  return `count() needs a collection or a list, but got ${shown}${advice ?? ''}`
}

function sizeOf(value: Value): number {
  const items = value === '' ? [] : itemsOf(value)
  if (items) return items.length
  throw new GateError(cannotCount(describeValue(value), kindOf(value)), {
    attribute: 'list',
    problem: { code: 'wrong-type' },
  })
}

export const count = valueFunction({
  name: 'count',
  summary: 'The number of resources in a collection, of items in a list, or of selected XML elements.',
  example: "count(fileset('dist', includes='*.tgz')) == 1",
  gives: NUMBER,
  isFoldable: true,
  pure: true,
  attributes: {
    list: optional(usedAs('flag', anyValue), 'A list or an XML selection. An absent field counts 0.'),
  },
  positional: ['list'],
  children: { collection: maybe(COLLECTION, 'What to count.') },
  check(call) {
    const list = call.argument('list')
    // A text is allowed, because an empty text counts as 0.
    if (list && !list.type.kinds.some((kind) => kind === 'text' || canRead(kind, 'list')))
      call.report('wrong-type', cannotCount(list.label, list.type.kinds[0]), list)
  },
  async evaluate({ list, collection }, context) {
    if (list !== undefined && !collection) return sizeOf(list)
    if (list !== undefined || !collection) throw new GateError('count() needs one collection or one list')
    const tally = await tallyOf(collection)
    if (tally.count > 0) context.addNote({ note: describeTally(tally) })
    return tally.count
  },
})

import { anyValue, optional, required, sought, usedAs } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { asText, describeValue, isStructure, Numeral, type Value } from '../../engine/answers/value.js'
import { labelOfValue, SYNTAX } from '../../syntax/tree.js'
import { fieldOf, itemsOf, listFrom } from '../../engine/answers/fields.js'
import { Absent } from '../../engine/answers/absent.js'
import { GateError } from '../../support/errors.js'

const keyOf = (key: Value): string | number =>
  typeof key === 'number' ? key : key instanceof Numeral ? key.number : asText(key)

/** The items of a list, or the values of an object. */
function membersOf(owner: Value, asked: string): readonly Value[] | undefined {
  return (
    itemsOf(owner) ??
    (isStructure(owner) ? Object.keys(owner).map((key) => fieldOf(owner, key, { asked })) : undefined)
  )
}

export const field = valueFunction({
  name: SYNTAX.field,
  summary: 'A field of an object, or an item of a list.',
  hidden: true,
  pure: true,
  attributes: {
    owner: required(usedAs('carried', anyValue), 'The object or list.'),
    key: required(sought(anyValue), 'The name or index.'),
  },
  evaluate: ({ owner, key }, { element }) =>
    fieldOf(owner, keyOf(key), {
      asked: labelOfValue(element),
      at: element.at,
    }),
})

export const items = valueFunction({
  name: SYNTAX.items,
  summary: 'The `.*` of a list or an object.',
  hidden: true,
  pure: true,
  attributes: { owner: required(usedAs('carried', anyValue), 'The list or object.') },
  evaluate({ owner }, { element }) {
    if (owner instanceof Absent) return owner
    const members = membersOf(owner, labelOfValue(element))
    if (!members) throw new GateError(`.* needs a list or an object, but got ${describeValue(owner)}`)
    return listFrom(owner, [...members])
  },
})

export const each = valueFunction({
  name: SYNTAX.each,
  summary: 'A field after `.*`, of those items that have it; or a further `.*`.',
  hidden: true,
  pure: true,
  attributes: {
    owner: required(usedAs('carried', anyValue), 'The items.'),
    key: optional(sought(anyValue), 'The name or index.'),
  },
  evaluate({ owner, key }, context) {
    if (owner instanceof Absent) return owner
    const asking = { asked: labelOfValue(context.element), at: context.element.at }
    const items = itemsOf(owner) ?? []
    if (key === undefined)
      return listFrom(
        owner,
        items.flatMap((item) => membersOf(item, asking.asked) ?? []),
      )
    const fields = items.map((item) => fieldOf(item, keyOf(key), asking))
    const found = fields.filter((each) => !(each instanceof Absent) || each.absence.isNull)
    // Where no item has it, it is as absent as a single field can be, and perhaps misspelt.
    const absent = fields.find((each) => each instanceof Absent && each.absence.typoOf) ?? fields[0]
    return found.length === 0 && absent ? absent : listFrom(owner, found)
  },
})

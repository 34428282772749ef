import { Absent } from '../../engine/model/absent.js'
import {
  type FieldAccess,
  fieldOf,
  itemsOf,
  makeList,
  membersOf,
  requireFewItems,
} from '../../engine/model/fields.js'
import { asText } from '../../engine/model/reading.js'
import { DATA, itemTypeOf, listOf, orAbsent, type Type, unionOf } from '../../engine/model/types.js'
import { describeValue, isStructure, Numeral, type Value } from '../../engine/model/value.js'
import { anyValue, optional, required, searchTerm, usedAs } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { plural } from '../../support/wording.js'
import { labelOfValue, SYNTAX } from '../../syntax/tree.js'

const keyOf = (key: Value): string | number =>
  typeof key === 'number' ? key : key instanceof Numeral ? key.number : asText(key)

const askingOf = ({ element, project }: Context): FieldAccess => ({
  asked: labelOfValue(element),
  at: element.at,
  secrets: project.run.secrets,
})

/** Returns the items of a list, or the values of an object. */
const partsOf = (owner: Value, asking: FieldAccess): readonly Value[] | undefined =>
  itemsOf(owner) ?? (isStructure(owner) ? membersOf(owner, undefined, asking) : undefined)

const needsParts = (shown: string): string => `.* needs a list or an object, but got ${shown}`

const hasParts = ({ kinds }: Type): boolean =>
  kinds.some((kind) => ['list', 'record', 'element'].includes(kind))

const partTypeOf = (owner: Type): Type =>
  owner.fields ? unionOf(Object.values(owner.fields)) : itemTypeOf(owner)

const traits = { hidden: true, pure: true, isFoldable: true, gives: DATA }
const owner = required(usedAs('carried', anyValue), 'The object or list.')
const key = searchTerm({ ...anyValue, reads: 'text' })

export const field = valueFunction({
  ...traits,
  name: SYNTAX.field,
  summary: 'A field of an object, or an item of a list.',
  attributes: { owner, key: required(key, 'The name or index.') },
  async check(call) {
    const { type, label } = call.operand('owner')
    return { type: await call.field(type, call.operand('key'), label) }
  },
  evaluate: ({ owner, key }, context) => fieldOf(owner, keyOf(key), askingOf(context)),
})

export const items = valueFunction({
  ...traits,
  name: SYNTAX.items,
  summary: 'The `.*` of a list or an object.',
  attributes: { owner },
  check(call) {
    const { type, label } = call.operand('owner')
    const mayBeAbsent = type.kinds.includes('absent')
    if (!hasParts(type) && type.kinds.some((kind) => kind !== 'absent'))
      call.report(mayBeAbsent ? 'fails-if-set' : 'wrong-type', needsParts(label))
    const list = listOf(partTypeOf(type))
    return { type: mayBeAbsent ? orAbsent(list) : list }
  },
  evaluate({ owner }, context) {
    if (owner instanceof Absent) return owner
    const parts = partsOf(owner, askingOf(context))
    if (!parts) throw new GateError(needsParts(describeValue(owner)))
    return parts.length === 0 && Array.isArray(owner) ? owner : makeList(parts, owner)
  },
})

export const each = valueFunction({
  ...traits,
  name: SYNTAX.each,
  summary: 'A field after `.*`, of those items that have it; or a further `.*`.',
  attributes: { owner, key: optional(key, 'The name or index.') },
  async check(call) {
    const { type, label } = call.operand('owner')
    const [item, key] = [itemTypeOf(type), call.argument('key')]
    // The result is absent if its owner is absent, or if no item has the field.
    return { type: orAbsent(listOf(key ? await call.field(item, key, label) : partTypeOf(item))) }
  },
  evaluate({ owner, key }, context) {
    const asking = askingOf(context)
    const items = itemsOf(owner) ?? []
    if (items.length === 0) return owner
    if (key === undefined) {
      const lists = items.map((item) => partsOf(item, asking) ?? [])
      requireFewItems(lists.reduce((sum, { length }) => sum + length, 0) - items.length)
      return makeList(lists.flat(), owner)
    }
    const fields = items.map((item) => fieldOf(item, keyOf(key), asking))
    const found = fields.filter((each) => !(each instanceof Absent) || each.absence.isNull)
    // If no item has the field, the result is absent. The most informative absence is chosen, such as one
    // that suggests a typo.
    const absent = fields.filter((each) => each instanceof Absent)
    const mostInformative =
      absent.find(({ absence }) => absence.typoOf) ??
      absent.find(({ absence }) => !absence.isOwnerEmpty) ??
      absent[0]
    if (found.length === 0 && mostInformative) return mostInformative
    if (found.length < items.length)
      context.addNote({
        note: `.* left out ${items.length - found.length} of ${plural(items.length, 'item')}, for lack of ${asText(key)}`,
      })
    return makeList(found, owner)
  },
})

import { GateError } from '../../support/errors.js'
import { itemsOf } from '../answers/fields.js'
import { describeValue, isStructure, type Value } from '../answers/value.js'
import { anyValue, type AttributeType } from './attributes.js'
import { labelOfValue } from '../../syntax/tree.js'
import type { Context } from './context.js'

function requireItems(value: Value): readonly Value[] {
  const items = itemsOf(value)
  if (items) return items
  const advice = isStructure(value)
    ? 'for its values, write .* after it'
    : "make one with glob('pattern'), split(text, ',') or fromJSON(text), or search text with contains(text, part)"
  throw new GateError(`${describeValue(value)} is not a list; ${advice}`)
}

/** A list, an XML selection or something absent, with its items. */
export const itemList: AttributeType<{ whole: Value; items: readonly Value[] }> = {
  ...anyValue,
  name: 'list',
  takesCondition: false,
  parse: (whole) => ({ whole, items: requireItems(whole) }),
}

/** For an element whose first argument is a list, and has no items. */
export function doubtEmptyList(context: Context): void {
  const { element } = context
  const list = labelOfValue(element.children[0] ?? element)
  context.doubt(
    `${list} has no items, so ${element.name}() saw nothing; if that is meant, ask count(${list}) == 0 first`,
  )
}

import { itemsOf } from '../model/fields.js'
import { throwUnreadable } from '../model/reading.js'
import type { Value } from '../model/value.js'
import { anyValue, type AttributeType } from './attributes.js'

/** Accepts a list, an XML selection or an absent value, and returns both the value and its items. */
export const itemList: AttributeType<{ whole: Value; items: readonly Value[] }> = {
  ...anyValue,
  name: 'list',
  reads: 'list',
  use: 'list',
  takesCondition: false,
  parse: (whole) => ({ whole, items: itemsOf(whole) ?? throwUnreadable(whole, 'list') }),
}

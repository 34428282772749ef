import { GateError } from '../../support/errors.js'
import { suggest, typoAmong } from '../../support/nearest.js'
import { listChoices } from '../../support/wording.js'
import { type Absence, Absent } from './absent.js'
import { describeValue, isList, isStructure, Numeral, RichValue, type Value } from './value.js'

/** How the source asked for a field. */
export type Asking = Pick<Absence, 'asked' | 'at'>

const partsOfEvent = new WeakSet<object>()
const records = new WeakSet<object>()

/** The keys of the event ignore case, and its fields come and go with its kind. What is taken from it inherits that. */
export function markAsEvent<T extends Value>(value: T): T {
  if (typeof value === 'object') partsOfEvent.add(value)
  return value
}

export const isFromEvent = (value: Value): boolean =>
  value instanceof Absent
    ? value.absence.from === 'event'
    : typeof value === 'object' && partsOfEvent.has(value)

/** An object whose fields are a known set, so that any other name is an error. */
export function record<T extends Record<string, Value | null>>(fields: T): T {
  records.add(fields)
  return fields
}

/** A list that is made of another value's parts. */
export const listFrom = (owner: Value, items: Value[]): Value[] =>
  isFromEvent(owner) ? markAsEvent(items) : items

function taken(owner: Value, found: Value | null, asking: Asking): Value {
  const isEvent = isFromEvent(owner)
  if (found === null) return new Absent({ ...asking, from: isEvent ? 'event' : 'data', isNull: true })
  if (typeof found === 'number' && !isEvent && !(owner instanceof RichValue))
    return new Numeral(String(found), found)
  return isEvent ? markAsEvent(found) : found
}

const namesIn = (owner: Value): string[] =>
  owner instanceof RichValue
    ? [...(owner.fieldNames?.() ?? [])]
    : isStructure(owner) && !isList(owner)
      ? Object.keys(owner)
      : []

/** The field as it is, if it is there. Nothing is inherited from prototypes. */
export function lookUp(owner: Value, key: string | number): Value | null | undefined {
  if (owner instanceof RichValue) return owner.field?.(key)
  if (typeof owner !== 'object')
    return typeof owner === 'string' && key === 'length' ? [...owner].length : undefined
  const fields = owner as Record<string, Value | null>
  if (Object.hasOwn(owner, key)) return fields[key]
  const lower = String(key).toLowerCase()
  const name = isFromEvent(owner) ? namesIn(owner).find((each) => each.toLowerCase() === lower) : undefined
  return name === undefined ? undefined : fields[name]
}

/** A field, or an item by its index. One that is absent or null reads as empty text, and remembers why. */
export function fieldOf(owner: Value, key: string | number, asking: Asking): Value {
  if (owner instanceof Absent) {
    const { asked, gap = asked, from, typoOf } = owner.absence
    return new Absent({ ...asking, from, typoOf, gap })
  }
  const found = lookUp(owner, key)
  if (found !== undefined) return taken(owner, found, asking)
  if (isList(owner) && !/^\d+$/.test(String(key))) {
    const advice = `pick an item, as in [0].${key}, or ask each with .*.${key}`
    throw new GateError(`${asking.asked} asks ${describeValue(owner)} for a field; ${advice}`)
  }
  const names = namesIn(owner)
  if (owner instanceof RichValue ? owner.hasFixedFields : typeof owner === 'object' && records.has(owner)) {
    const advice = suggest(String(key), names) || `; it has ${listChoices(names)}`
    throw new GateError(`there is no field ${key} in ${asking.asked}${advice}`)
  }
  const typoOf = typoAmong(String(key), names)
  return new Absent({ ...asking, from: isFromEvent(owner) ? 'event' : 'data', typoOf })
}

/** The items of a list or an XML selection; none of what is absent. Undefined for anything else. */
export function itemsOf(value: Value): readonly Value[] | undefined {
  if (value instanceof Absent) return []
  if (value instanceof RichValue) return value.items?.()
  if (!isList(value)) return undefined
  return value.map((item, index) => taken(value, item, { asked: `item ${index}` }))
}

import { GateError } from '../../support/errors.js'
import { MAX_TOKENS } from '../../support/limits.js'
import { suggest, typoAmong } from '../../support/nearest.js'
import { listChoices } from '../../support/wording.js'
import { type Absence, Absent } from './absent.js'
import { describeValue, isList, isStructure, kindOf, Numeral, RichValue, type Value } from './value.js'

/** Describes one field access in the source. */
export interface FieldAccess extends Pick<Absence, 'asked' | 'at'> {
  /** Is notified of every field that is read, because the field's name may mark it as a secret. */
  secrets?: { addField(name: string, value: Value): void }
}

const partsOfEvent = new WeakSet<object>()
const records = new WeakSet<object>()
/** Caches the items of each list that has been iterated. A list that an expression built maps to itself. */
const itemsByList = new WeakMap<object, readonly Value[]>()
/** The number of items in each list that an expression built, including the items of nested lists. */
const totalCounts = new WeakMap<object, number>()

/**
 * Marks a value as part of the event, whose keys ignore case and whose fields vary by event. Its fields inherit the
 * mark.
 */
export function markAsEvent<T extends Value>(value: T): T {
  if (typeof value === 'object') partsOfEvent.add(value)
  return value
}

export const isFromEvent = (value: Value): boolean =>
  value instanceof Absent
    ? value.absence.from === 'event'
    : typeof value === 'object' && partsOfEvent.has(value)

/** Marks an object as having a fixed set of fields, so that reading any other field is an error. */
export function record<T extends Record<string, Value | null>>(fields: T): T {
  records.add(fields)
  return fields
}

export function requireFewItems(count: number): void {
  if (count > MAX_TOKENS)
    throw new GateError(`this list would hold more than the limit of ${MAX_TOKENS} items`)
}

/** Registers a list that an expression built, optionally from parts of `owner`. The items are not converted. */
export function makeList(items: readonly Value[], owner?: Value): readonly Value[] {
  const totalCount = items.reduce((sum: number, item) => sum + (totalCounts.get(item as object) ?? 1), 0)
  // Lists that each contain the previous list twice use little memory, but grow exponentially when serialised.
  if (owner === undefined) requireFewItems(totalCount)
  totalCounts.set(items, Math.max(totalCount, 1))
  itemsByList.set(items, items)
  return owner !== undefined && isFromEvent(owner) ? markAsEvent(items) : items
}

const unfiltered = new WeakMap<object, Value>()

/** Builds a filtered or reordered list that remembers the whole list. */
export function partOfList(items: readonly Value[], whole: Value): readonly Value[] {
  unfiltered.set(items, wholeListOf(whole))
  return makeList(items, whole)
}

export const wholeListOf = (list: Value): Value => unfiltered.get(list as object) ?? list

export const isMadeList = (value: Value): boolean => totalCounts.has(value as object)

function wrapField(owner: Value, found: Value | null, { asked, at }: FieldAccess): Value {
  const isEvent = isFromEvent(owner)
  if (found === null) return new Absent({ asked, at, from: isEvent ? 'event' : 'data', isNull: true })
  if (typeof found === 'number' && !isEvent && isStructure(owner) && !isMadeList(owner))
    return new Numeral(String(found), found)
  return isEvent ? markAsEvent(found) : found
}

export const fieldNamesOf = (owner: Value): string[] =>
  owner instanceof RichValue
    ? [...(owner.fieldNames?.() ?? [])]
    : kindOf(owner) === 'record'
      ? Object.keys(owner)
      : []

/** Returns the raw field, or undefined if there is none. Inherited properties are ignored. */
export function lookUp(owner: Value, key: string | number): Value | null | undefined {
  if (key === 'length' && ['text', 'flag', 'output'].includes(kindOf(owner)))
    return [...(owner instanceof RichValue ? owner.text : (owner as string))].length
  if (owner instanceof RichValue) return owner.field?.(key)
  if (typeof owner !== 'object') return undefined
  if (isList(owner) && typeof key === 'number' && Number.isInteger(key)) return owner.at(key)
  const fields = owner as Record<string, Value | null>
  if (Object.hasOwn(owner, key)) return fields[key]
  const lower = String(key).toLowerCase()
  const name = isFromEvent(owner)
    ? fieldNamesOf(owner).find((each) => each.toLowerCase() === lower)
    : undefined
  return name === undefined ? undefined : fields[name]
}

export const isIndex = (key: string | number): boolean => /^-?\d+$/.test(String(key))

export const fieldOfList = (asked: string, list: string, key: string | number): string =>
  `${asked} asks ${list} for a field; pick an item, as in [0].${key}, or ask each with .*.${key}`

export const noSuchField = (asked: string, key: string | number, names: string[]): string =>
  `there is no field ${key} in ${asked}${suggest(String(key), names) || `; it has ${listChoices(names)}`}`

/** Returns a field, or an item by index. An absent or null field gives an `Absent`, which reads as empty text. */
export function fieldOf(owner: Value, key: string | number, access: FieldAccess): Value {
  const { asked, at } = access
  if (owner instanceof Absent) {
    const { absentPrefix = owner.absence.asked, from, typoOf, isOptional } = owner.absence
    return new Absent({ asked, at, from, typoOf, absentPrefix, isOptional })
  }
  const found = lookUp(owner, key)
  if (found !== undefined && found !== null && typeof key === 'string') access.secrets?.addField(key, found)
  if (found !== undefined) return wrapField(owner, found, access)
  if (isList(owner) && !isIndex(key)) throw new GateError(fieldOfList(asked, describeValue(owner), key))
  const names = fieldNamesOf(owner)
  if (['version', 'moment'].includes(kindOf(owner)) || records.has(owner as object))
    throw new GateError(noSuchField(asked, key, names))
  const typoOf = typoAmong(String(key), names)
  // An XML element lists each attribute twice, as `name` and `@name`.
  const isOwnerEmpty =
    typeof owner === 'object' &&
    !isList(owner) &&
    names.every((name) => name.startsWith('@') || names.includes(`@${name}`))
  return new Absent({ asked, at, from: isFromEvent(owner) ? 'event' : 'data', typoOf, isOwnerEmpty })
}

/** Returns the items of a list or an XML selection, no items for an absent value, and undefined for anything else. */
export function itemsOf(value: Value): readonly Value[] | undefined {
  if (kindOf(value) === 'absent') return []
  if (value instanceof RichValue) return value.items?.()
  if (!isList(value)) return undefined
  const items =
    itemsByList.get(value) ?? value.map((item, index) => wrapField(value, item, { asked: `item ${index}` }))
  itemsByList.set(value, items)
  return items
}

/** Returns the values of an object's fields. */
export const membersOf = (owner: Value, keys = fieldNamesOf(owner), access?: FieldAccess): Value[] =>
  keys.map((key) => fieldOf(owner, key, access ?? { asked: key }))

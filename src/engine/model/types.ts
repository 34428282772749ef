// The static types in declarations' signatures. `--help`, the reference and the checker use them.
import { VALUE_KINDS, type ValueKind } from './table.js'
import type { Value } from './value.js'

/** How one text is matched against another. */
export type Relation = 'equals' | 'startsWith' | 'endsWith' | 'includes'

/** Explains why a value can never match a text, and suggests the intended text if that is known. */
export interface Mismatch {
  advice?: string
  meant?: string
}

export interface Type {
  /** The name that a signature shows. */
  name: string
  /** The kinds that a value of this type may have at run time. */
  kinds: readonly ValueKind[]
  item?: Type
  /** The complete set of fields. */
  fields?: Readonly<Record<string, Type>>
  /** The known values of a text type. */
  members?: readonly string[]
  /** Throws if the text cannot be read as this type. */
  validate?: (text: string) => Promise<unknown>
  /** Parses an `assume` value, for a type that is more than text or JSON. `input` holds the call's arguments. */
  read?(text: string, input: Record<string, unknown>): Promise<Value>
  /** For a text of a known format, returns a mismatch if no value of the type can match `text`. */
  findMismatch?: (text: string, relation: Relation) => Mismatch | undefined
  /** The path of this part of the event, with `*` for any item of a list. */
  eventPath?: readonly string[]
  /**
   * Set if the value comes from the API and only has that part's shape, so it exists on any event. An example is
   * `pull request`.
   */
  fetched?: string
}

export const TRUTH: Type = { name: 'truth', kinds: ['truth'] }
export const TEXT: Type = { name: 'text', kinds: ['text'] }
export const NUMBER: Type = { name: 'number', kinds: ['number'] }
export const ANY: Type = { name: 'value', kinds: VALUE_KINDS }

/** The type of data whose shape is unknown until it is read. */
export const DATA: Type = {
  name: 'data',
  kinds: ['text', 'truth', 'number', 'numeral', 'absent', 'element', 'list', 'record'],
}

export const listOf = (item: Type): Type => ({ name: `list of ${item.name}`, kinds: ['list'], item })

export const recordOf = (name: string, fields: Record<string, Type>, kind: ValueKind = 'record'): Type => ({
  name,
  kinds: [kind],
  fields,
})

export const orAbsent = (type: Type): Type =>
  type.kinds.includes('absent')
    ? type
    : { ...type, name: `${type.name}, or absent`, kinds: [...type.kinds, 'absent'] }

/** Returns the union of several types, keeping only what is true of all of them. */
export function unionOf(types: readonly Type[]): Type {
  const [first] = types
  if (!first || types.every((type) => type === first)) return first ?? ANY
  const kinds = [...new Set(types.flatMap((type) => type.kinds))]
  const items = types.flatMap(({ item }) => item ?? [])
  const name = types.every((type) => type.name === first.name) ? first.name : ANY.name
  return { name, kinds, item: items.length === types.length ? unionOf(items) : undefined }
}

/** The type of a list's items. */
export function itemTypeOf({ item, eventPath, fetched }: Type): Type {
  return item ?? (eventPath ? { ...DATA, eventPath: [...eventPath, '*'], fetched } : ANY)
}

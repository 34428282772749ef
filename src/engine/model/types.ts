// What declarations say that they take and give. `--help`, the reference and the checker read these.
import { VALUE_KINDS, type ValueKind } from './table.js'
import type { Value } from './value.js'

/** How a text is looked for in another: as all of it, at its start, at its end or anywhere. */
export type Relation = 'equals' | 'startsWith' | 'endsWith' | 'includes'

/** Why a value is never this text, and the text that is meant, if that can be told. */
export interface Mismatch {
  advice?: string
  meant?: string
}

export interface Type {
  /** As a signature shows it. */
  name: string
  /** What a value of it may be at run time. */
  kinds: readonly ValueKind[]
  item?: Type
  /** All its fields. */
  fields?: Readonly<Record<string, Type>>
  /** The texts that it is known to take. */
  members?: readonly string[]
  /** Throws for a text that cannot be read as one. */
  validate?: (text: string) => Promise<unknown>
  /** For `assume`, where a text or JSON is not enough: makes one of a text. `input` is that of the call. */
  read?(text: string, input: Record<string, unknown>): Promise<Value>
  /** For a text of a known form: whether it can never hold this one. */
  lacks?: (text: string, relation: Relation) => Mismatch | undefined
  /** For a part of the event: the fields that lead to it, with `*` for any item. */
  eventPath?: readonly string[]
  /** For what only has the shape of that part, and so is there on any event: what it is, as `pull request`. */
  fetched?: string
}

export const TRUTH: Type = { name: 'truth', kinds: ['truth'] }
export const TEXT: Type = { name: 'text', kinds: ['text'] }
export const NUMBER: Type = { name: 'number', kinds: ['number'] }
export const ANY: Type = { name: 'value', kinds: VALUE_KINDS }

/** Unknown until it is read. */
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

/** What is one of several. Only what holds for all of them is kept. */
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

// Typed accessors for a JSON report. A field that is absent or has another type gives undefined or an empty list.
import { fieldNamesOf, lookUp } from '../../../engine/model/fields.js'
import { Numeral, type Value } from '../../../engine/model/value.js'

export type Json = Value | null | undefined
type Key = string | number

export const at = (data: Json, ...keys: Key[]): Value | undefined =>
  keys.reduce(
    (owner: Value | undefined, key) => (owner === undefined ? owner : (lookUp(owner, key) ?? undefined)),
    data ?? undefined,
  )

export function textAt(data: Json, ...keys: Key[]): string | undefined {
  const found = at(data, ...keys)
  return typeof found === 'string' ? found : undefined
}

export function numberAt(data: Json, ...keys: Key[]): number | undefined {
  const found = at(data, ...keys)
  return found instanceof Numeral ? found.number : typeof found === 'number' ? found : undefined
}

export function listAt(data: Json, ...keys: Key[]): readonly Json[] {
  const found = at(data, ...keys)
  return Array.isArray(found) ? (found as Json[]) : []
}

export function entriesAt(data: Json, ...keys: Key[]): [string, Json][] {
  const found = at(data, ...keys) ?? ''
  return fieldNamesOf(found).map((key) => [key, at(found, key)])
}

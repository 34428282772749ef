import { GateError } from '../../support/errors.js'
import { formatMebibytes, MAX_CONTENT_BYTES, MAX_DEPTH } from '../../support/limits.js'
import { asText } from './reading.js'
import { isStructure, kindOf, RichValue, type Value } from './value.js'

export const tooLong = (): GateError =>
  new GateError(`this text would be longer than the limit of ${formatMebibytes(MAX_CONTENT_BYTES)}`)

export const tooDeep = (): GateError =>
  new GateError(`this value is nested deeper than the limit of ${MAX_DEPTH} levels`)

/** Throws if serialising would exhaust the heap or the stack. It stops at the limit, since shared lists can be huge. */
function requireWritable(whole: unknown, indent: number): void {
  let length = 0
  const measure = (given: unknown, depth: number): void => {
    const value = given instanceof RichValue ? given.toJSON() : given
    if (depth > MAX_DEPTH) throw tooDeep()
    length += (typeof value === 'string' ? value.length + 3 : 2) + depth * indent
    if (length > MAX_CONTENT_BYTES) throw tooLong()
    if (typeof value !== 'object' || value === null) return
    length += depth * indent
    if (Array.isArray(value)) return value.forEach((item) => measure(item, depth + 1))
    for (const key of Object.keys(value)) {
      length += key.length + 3
      measure((value as Record<string, unknown>)[key], depth + 1)
    }
  }
  measure(whole, 0)
}

export function asJson(value: Value, indent = 0): string {
  requireWritable(value, indent)
  const text = JSON.stringify(value, undefined, indent)
  if (text.length > MAX_CONTENT_BYTES) throw tooLong()
  return text
}

/** Formats a value for interpolation or for an output. Lists, objects and XML elements without text become JSON. */
export function asTextOrJson(value: Value): string {
  const hasParts = kindOf(value) === 'element' && typeof (value as RichValue).toJSON() === 'object'
  if (!hasParts) return isStructure(value) ? asJson(value) : asText(value)
  try {
    return asText(value)
  } catch {
    return asJson(value)
  }
}

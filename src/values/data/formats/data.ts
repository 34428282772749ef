import type { Value } from '../../../engine/answers/value.js'
import { MAX_DEPTH } from '../../../support/limits.js'

/** Reduces what a parser made to plain values. Dates and very large integers become their text. */
export function toData(parsed: unknown, depth = 0): Value {
  if (depth > MAX_DEPTH) throw new Error(`it is nested deeper than the limit of ${MAX_DEPTH} levels`)
  if (typeof parsed === 'string' || typeof parsed === 'number' || typeof parsed === 'boolean') return parsed
  if (typeof parsed === 'bigint') return String(parsed)
  if (typeof parsed !== 'object' || parsed === null) return ''
  if (parsed instanceof Date) return parsed.toISOString()
  if (Array.isArray(parsed)) return parsed.map((item) => toData(item, depth + 1))
  return Object.fromEntries(Object.entries(parsed).map(([key, value]) => [key, toData(value, depth + 1)]))
}

import { asNumber, type Value } from '../../engine/answers/value.js'

/** In upper case unless a B follows, since `5m` is more likely minutes. */
const SIZE = /^\s*(\d+(?:\.\d+)?) ?(?:([KMGT])|([kmgtKMGT])i?[bB]|B)\s*$/

/** A number, or a size such as `150K` or `2 MB`, in which each unit is 1024 of the one before, as in Ant. */
export function asQuantity(value: Value): number {
  const [, digits, bare, prefix = bare] = (typeof value === 'string' && SIZE.exec(value)) || []
  if (digits === undefined) return asNumber(value)
  return Number(digits) * 1024 ** (prefix ? 'KMGT'.indexOf(prefix.toUpperCase()) + 1 : 0)
}

const TRUSTED_DIGITS = 13

/** The short decimal that a result is but for the binary rounding of numbers as large as `scale`. */
export function asDecimal(result: number, scale = Math.abs(result)): number {
  if (Number.isInteger(result)) return result
  const decimals = TRUSTED_DIGITS - 1 - Math.floor(Math.log10(scale))
  const short = Number(result.toFixed(Math.min(Math.max(decimals, 0), 100)))
  return Math.abs(short - result) <= 4 * Number.EPSILON * scale ? short + 0 : result
}

const TRUSTED_DIGITS = 13

/**
 * Removes floating-point error: returns the short decimal that differs from `result` only by the rounding of
 * numbers as large as `scale`.
 */
export function asDecimal(result: number, scale = Math.abs(result)): number {
  if (Number.isInteger(result)) return result
  const decimals = TRUSTED_DIGITS - 1 - Math.floor(Math.log10(scale))
  const short = Number(result.toFixed(Math.min(Math.max(decimals, 0), 100)))
  return Math.abs(short - result) <= 4 * Number.EPSILON * scale ? short + 0 : result
}

import type { Groups } from './translation.js'

/**
 * The text for the digits after a `$` in a replacement. Java reads the longest run of them that is still the number
 * of a group, and keeps the rest as text. Undefined if even the first digit names no group.
 */
export function groupAndRest(digits: string, groups: Readonly<Groups>): string | undefined {
  if (!digits || Number(digits[0]) >= groups.length) return undefined
  let length = 1
  while (length < digits.length && Number(digits.slice(0, length + 1)) < groups.length) length++
  return (groups[Number(digits.slice(0, length))] ?? '') + digits.slice(length)
}

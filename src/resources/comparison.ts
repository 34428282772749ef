import { oneOf } from '../engine/declaring/attributes.js'

const EQUAL = { words: 'exactly', holds: (sign: number) => sign === 0 }
const GREATER = { words: 'more than', holds: (sign: number) => sign > 0 }
const LESS = { words: 'less than', holds: (sign: number) => sign < 0 }

const COMPARISONS = {
  equal: EQUAL,
  eq: EQUAL,
  greater: GREATER,
  gt: GREATER,
  more: GREATER,
  less: LESS,
  lt: LESS,
  ne: { words: 'other than', holds: (sign: number) => sign !== 0 },
  ge: { words: 'at least', holds: (sign: number) => sign >= 0 },
  le: { words: 'at most', holds: (sign: number) => sign <= 0 },
}

export type Comparison = keyof typeof COMPARISONS

/** Ant's `when` attribute for numbers. */
export const comparison = oneOf(...(Object.keys(COMPARISONS) as Comparison[]))

export const compares = (seen: number, when: Comparison, wanted: number): boolean =>
  COMPARISONS[when].holds(seen - wanted)

/** `at least 3` */
export const describeComparison = (when: Comparison, wanted: number): string =>
  `${COMPARISONS[when].words} ${wanted}`

/** The tolerance in milliseconds that Ant allows for file systems with coarse timestamps. */
export const defaultGranularity = (platform: NodeJS.Platform): number => (platform === 'win32' ? 1 : 1000)

/** Implements Ant's `when` for times. The tolerance makes each comparison easier to satisfy. */
export function comparesInTime(
  seen: number,
  when: 'before' | 'after' | 'equal',
  wanted: number,
  tolerance: number,
): boolean {
  if (when === 'equal') return Math.abs(seen - wanted) <= tolerance
  return when === 'before' ? seen - tolerance < wanted : seen + tolerance > wanted
}

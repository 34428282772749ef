/** Code points as inclusive ranges, which are sorted and neither overlap nor touch. */
export type CharSet = readonly CharRange[]
type CharRange = readonly [first: number, last: number]

export const LAST_CODE_POINT = 0x10ffff
export const EVERYTHING: CharSet = [[0, LAST_CODE_POINT]]
export const SURROGATES: CharSet = [[0xd800, 0xdfff]]
/** The characters that take two UTF-16 units, such as emoji. */
export const SUPPLEMENTARY: CharSet = [[0x10000, LAST_CODE_POINT]]

export function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0
}

export function range(first: number, last = first): CharSet {
  return [[first, last]]
}

/** A set written like the inside of a class, without escapes: `a-z_`. */
export function setOf(members: string): CharSet {
  const parts = [...members.matchAll(/(.)(?:-(.))?/gsu)]
  return union(parts.map(([, first = '', last = first]) => range(codeOf(first), codeOf(last))))
}

export function union(sets: CharSet[]): CharSet {
  const merged: [number, number][] = []
  for (const [first, last] of sets.flat().sort((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1)
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last)
    else merged.push([first, last])
  }
  return merged
}

export function complement(set: CharSet): CharSet {
  const gaps: CharRange[] = []
  let next = 0
  for (const [first, last] of set) {
    if (first > next) gaps.push([next, first - 1])
    next = last + 1
  }
  if (next <= LAST_CODE_POINT) gaps.push([next, LAST_CODE_POINT])
  return gaps
}

export function intersection(sets: CharSet[]): CharSet {
  return complement(union(sets.map(complement)))
}

export function overlap(a: CharSet, b: CharSet): boolean {
  return intersection([a, b]).length > 0
}

export function has(set: CharSet, code: number): boolean {
  return set.some(([first, last]) => first <= code && code <= last)
}

/** The set as one atom of a JavaScript pattern with the `u` flag. */
export function setSource(set: CharSet): string {
  const [only] = set
  if (set.length === 1 && only && only[0] === only[1]) return escaped(only[0])
  return `[${set.map(([first, last]) => escaped(first) + (last > first ? `-${escaped(last)}` : '')).join('')}]`
}

function escaped(code: number): string {
  return `\\u{${code.toString(16)}}`
}

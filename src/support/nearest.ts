const LONGEST_NAME = 100

/** Returns the edit distance between two words. Swapping adjacent letters counts as one edit. */
function distance(a: string, b: string): number {
  let twoBack: number[] = []
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      row[j] = Math.min(
        (previous[j] ?? Infinity) + 1,
        (row[j - 1] ?? Infinity) + 1,
        (previous[j - 1] ?? Infinity) + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? (twoBack[j - 2] ?? Infinity) + 1 : Infinity,
      )
    }
    ;[twoBack, previous] = [previous, row]
  }
  return previous[b.length] ?? Infinity
}

/** Returns the candidate that is closest to `name`, if any is close enough to suggest. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined
  let best: string | undefined
  let fewest = Math.max(1, Math.floor((name.length + 1) / 3)) + 1
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) >= fewest) continue
    const edits = distance(name.toLowerCase(), candidate.toLowerCase())
    if (edits < fewest) [best, fewest] = [candidate, edits]
  }
  return best
}

/** Returns the ending `; did you mean x?` for a message about an unknown name, or empty text. */
export function suggest(name: string, candidates: Iterable<string>): string {
  const best = nearest(name, candidates)
  return best === undefined ? '' : `; did you mean ${best}?`
}

/** In a shorter name, a single edit too often gives another real name. */
const SHORTEST_TYPO = 4

/**
 * Whether `name` is certainly a typo of `real`: letters are swapped, doubled or dropped inside it, or its case
 * differs.
 */
function isTypo(name: string, real: string): boolean {
  if (name === real || Math.abs(name.length - real.length) > 1) return false
  const [a, b] = [name.toLowerCase(), real.toLowerCase()]
  if (a === b) return true
  if (b.length < SHORTEST_TYPO) return false
  let at = 0
  while (a[at] === b[at]) at++
  const areLetters = (text: string): boolean => /^[a-z]+$/.test(text)
  if (a.length < b.length)
    return at > 0 && areLetters(b.charAt(at)) && a.slice(at) === b.slice(at + 1) && a.at(-1) === b.at(-1)
  if (a.length > b.length)
    return a[at] === a[at - 1] && areLetters(a.charAt(at)) && a.slice(at + 1) === b.slice(at)
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at]
  return isSwap && areLetters(a.slice(at, at + 2)) && a.slice(at + 2) === b.slice(at + 2)
}

/**
 * This is far stricter than `nearest`, because a match turns a verdict into an error. `react` is no typo of
 * `preact`.
 */
export const typoAmong = (name: string, names: readonly string[]): string | undefined =>
  names.find((real) => isTypo(name, real))

/**
 * Finds a similar name for a warning, more strictly than `nearest` and less so than `typoAmong`. It allows one
 * edit, or two in a long name, and ignores names that differ only by a plural or a number.
 */
export function nearMissAmong(name: string, names: Iterable<string>): string | undefined {
  const stem = (text: string): string => text.replace(/\d+/g, '').replace(/s$/i, '')
  const isNear = (real: string): boolean => {
    if (isTypo(name, real)) return true
    const most = real.length >= 12 ? 2 : 1
    if (real.length <= SHORTEST_TYPO || name.length > LONGEST_NAME || stem(name) === stem(real)) return false
    if (Math.abs(name.length - real.length) > most) return false
    const edits = distance(name.toLowerCase(), real.toLowerCase())
    // Two substituted letters usually make another word, as in MIN and MAX.
    return edits <= 1 || (edits <= most && name.length !== real.length && name[0] === real[0])
  }
  return [...names].find(isNear)
}

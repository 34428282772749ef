import { type CharSet, codeOf, has, intersection, range, setOf, union } from './char-set.js'
import type { Folding } from './tree.js'
import { membersOf } from './unicode.js'

interface CasedLetter {
  code: number
  upper: number
  /** The lower case of the upper case, which is what Java compares. */
  folded: number
}

const DOTTED_CAPITAL_I = 0x130
let casedLetters: CasedLetter[] | undefined

/** What one literal character matches. */
export function foldCharacter(code: number, folding: Folding): CharSet {
  if (folding !== 'unicode') return foldRange(code, code, folding)
  const { upper, folded } = casesOf(code)
  if (upper === folded) return range(code)
  return withLetters(range(code), (letter) => letter.folded === folded)
}

/** What a range in a class matches. */
export function foldRange(first: number, last: number, folding: Folding): CharSet {
  const set = range(first, last)
  if (folding === 'none') return set
  if (folding === 'ascii') return withBothAsciiCases(set)
  return withLetters(set, ({ upper, folded }) => has(set, upper) || has(set, folded))
}

export function withBothAsciiCases(set: CharSet): CharSet {
  const letters = intersection([set, setOf('A-Za-z')])
  return union([set, letters.map(([first, last]) => [first ^ 0x20, last ^ 0x20])])
}

function withLetters(set: CharSet, belongs: (letter: CasedLetter) => boolean): CharSet {
  casedLetters ??= membersOf('\\p{Changes_When_Casemapped}').flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, offset) => casesOf(first + offset)),
  )
  return union([set, ...casedLetters.filter(belongs).map(({ code }) => range(code))])
}

function casesOf(code: number): CasedLetter {
  const upper = titleCaseOf(code) ?? oneToOne(code, String.fromCodePoint(code).toUpperCase())
  const lower = code === DOTTED_CAPITAL_I ? 'i' : String.fromCodePoint(upper).toLowerCase()
  return { code, upper, folded: oneToOne(upper, lower) }
}

/**
 * A Greek letter with iota subscript has a one-character capital only in title case, 8 or 9 code points
 * later.
 */
function titleCaseOf(code: number): number | undefined {
  if (code < 0x1f80 || code > 0x1fff) return undefined
  return [code + 8, code + 9].find(
    (title) => String.fromCodePoint(title).toLowerCase() === String.fromCodePoint(code),
  )
}

/** Java maps one character to one, so ß stays ß where JavaScript makes it SS. */
function oneToOne(code: number, mapped: string): number {
  return [...mapped].length === 1 ? codeOf(mapped) : code
}

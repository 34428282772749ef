import type { Context } from './context.js'
import { quote } from '../../support/wording.js'

/** Matches two characters of one word. The change from letters to digits, as in `v20`, is a word boundary. */
const INSIDE_WORD = /^([A-Za-z\xc0-\u024f]{2}|\d\d)$/
const LONGEST_WORD = 40

/** If `wanted` occurs in `text` only inside longer words, returns the first of those words. */
export function wordAround(text: string, wanted: string): string | undefined {
  const joins = (inner: number, outer: number): boolean =>
    INSIDE_WORD.test(text.charAt(inner) + text.charAt(outer))
  const first = wanted === '' ? -1 : text.indexOf(wanted)
  for (let at = first; at >= 0; at = text.indexOf(wanted, at + 1)) {
    if (!joins(at, at - 1) && !joins(at + wanted.length - 1, at + wanted.length)) return undefined
  }
  if (first < 0) return undefined
  let [start, end] = [first, first + wanted.length]
  while (joins(start, start - 1)) start--
  while (joins(end - 1, end)) end++
  // A very long word may be part of a secret, and the runner masks only whole secrets.
  return end - start - wanted.length <= LONGEST_WORD ? text.slice(start, end) : ''
}

/** Records a doubt if the text was found only inside a longer word, as `healthy` is in `unhealthy`. */
export function doubtInsideWord(text: string, wanted: string, context: Context): void {
  const word = wordAround(text, wanted)
  if (word === undefined) return
  const where = word ? `the longer word ${quote(word)}` : 'a longer word'
  context.doubt(
    `${quote(wanted)} was found only inside ${where}; if that is meant, use matches= in place of contains=`,
  )
}

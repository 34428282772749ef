import { readBriefly, EVIDENCE_BYTES, textOf } from '../../net/transport/body.js'
import type { Response } from '../../net/transport/request.js'
import { wordAround } from '../../engine/declaring/words.js'

/** If a match is not known to be a whole word, the search for a whole-word match goes on within these limits. */
const FURTHER_MS = 500
const FURTHER_LENGTH = 1024 * 1024
/** This much text before a match is kept, to show the word that contains the match. */
const CONTEXT_LENGTH = 64

export interface Search {
  /** The start of the body. */
  start: string
  /** The text around the matches, or undefined if there is no match. */
  around?: string
}

/** Searches the body chunk by chunk in bounded memory, so it works on a body that never ends. */
export async function searchBody(response: Response, wanted: string): Promise<Search> {
  if (wanted === '') return { start: '', around: '' }
  const pieces = textOf(response)
  let [start, around] = ['', '']
  while (!around.includes(wanted)) {
    const piece = await pieces.next()
    if (piece.done) return { start }
    if (start.length < EVIDENCE_BYTES) start += piece.value
    around = around.slice(-wanted.length - CONTEXT_LENGTH) + piece.value
  }
  // The appended `x` assumes the worst case: the next chunk continues the word.
  const isEnough = (more: string): boolean =>
    more.length > FURTHER_LENGTH || wordAround(`${around}${more}x`, wanted) === undefined
  return { start, around: around + (await readBriefly(response, pieces, FURTHER_MS, isEnough)) }
}

import { briefly, EVIDENCE_BYTES, textOf } from '../../net/transport/body.js'
import type { Response } from '../../net/transport/request.js'
import { wordAround } from '../../engine/declaring/words.js'

/** After a find that is not a whole word, or not yet known to be one: how far the search for a better one goes. */
const FURTHER_MS = 500
const FURTHER_LENGTH = 1024 * 1024
/** Enough of what comes before a find to show the word that it is part of. */
const CONTEXT_LENGTH = 64

export interface Search {
  /** The start of the body. */
  start: string
  /** The text around the finds; none where there is no find. */
  around?: string
}

/** Searches as the chunks come, and keeps little of what has gone by, so it works on a body that never ends. */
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
  // A letter stands for whatever comes next.
  const isEnough = (more: string): boolean =>
    more.length > FURTHER_LENGTH || wordAround(`${around}${more}x`, wanted) === undefined
  return { start, around: around + (await briefly(response, pieces, FURTHER_MS, isEnough)) }
}

import type { Place } from '../support/position.js'
import { escapeLine } from './escape.js'
import { masked, type Redactor } from './redact.js'

const CONTEXT_LENGTH = 80
const LONGEST_EXCERPT = 400

/** Returns the offsets between words and outside quotes, where a cut cannot split a value that might be a secret. */
function cutPoints(line: string): number[] {
  const breaks = [...line.matchAll(/"[^"]*"?|'[^']*'?|( |(?<=>)<)/g)].flatMap((match) =>
    match[1] ? [match.index] : [],
  )
  return [0, ...breaks, line.length]
}

/**
 * Returns the source line and a line with a caret under the column, or undefined if the line cannot be shown
 * safely.
 */
export function excerptAt({ lineText, column }: Place, redactor: Redactor): [string, string] | undefined {
  const hidden = redactor.secretsIn(lineText)
  const line = masked(lineText, hidden)
  // A caret inside a secret moves to its start.
  let place = column - 1
  for (const [start, end] of hidden.toSorted((a, b) => b[0] - a[0]))
    if (start < place && place < end) place = start
  const before = hidden.filter(([, end]) => end <= place)
  const caret = masked(lineText.slice(0, place), before).length
  const points = cutPoints(line)
  const start = points.findLast((point) => point <= caret - CONTEXT_LENGTH) ?? 0
  const end = points.find((point) => point >= caret + CONTEXT_LENGTH) ?? line.length
  if (end - start > LONGEST_EXCERPT || line.trim() === '') return undefined
  const [lead, trail] = [start > 0 ? '…' : '', end < line.length ? '…' : '']
  const indent = escapeLine(lead + line.slice(start, caret)).replace(/[^\t]/gu, ' ')
  return [escapeLine(lead + line.slice(start, end) + trail), `${indent}^`]
}

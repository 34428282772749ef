/** Searches content line by line, as Ant does, without loading all of it into memory. */
import { GateError } from '../../support/errors.js'
import type { JavaRegex } from '../../java/regex/index.js'
import { formatMebibytes, MAX_CONTENT_BYTES } from '../../support/limits.js'
import { decodeChunks } from '../../support/transcode.js'
import type { Resource } from '../resource.js'

export interface TextSearch {
  text: string
  casesensitive: boolean
  ignorewhitespace: boolean
  encoding?: string
}

export async function hasText(resource: Resource, search: TextSearch, signal: AbortSignal): Promise<boolean> {
  const simplify = (text: string, blanks: RegExp): string => {
    const cased = search.casesensitive ? text : text.toLowerCase()
    return search.ignorewhitespace ? cased.replace(blanks, '') : cased
  }
  const wanted = simplify(search.text, /[ \t\f\r\n]+/g)
  const fitsInLine = !/[\r\n]/.test(wanted)
  let tail = ''
  for await (const chunk of decodeChunks(resource.open(signal), search.encoding)) {
    if (!fitsInLine) break
    // Line ends are kept, so that a match cannot span two lines.
    const window = tail + simplify(chunk, /[ \t\f]+/g)
    if (chunk !== '' && window.includes(wanted)) return true
    tail = window.slice(Math.max(window.length - wanted.length, 0))
  }
  return false
}

export async function hasMatchingLine(
  resource: Resource,
  regex: JavaRegex,
  signal: AbortSignal,
): Promise<boolean> {
  let unfinished = ''
  let endedInReturn = false
  for await (const chunk of decodeChunks(resource.open(signal))) {
    if (chunk === '') continue
    const lines = chunk.slice(endedInReturn && chunk.startsWith('\n') ? 1 : 0).split(/\r\n?|\n/)
    endedInReturn = chunk.endsWith('\r')
    lines[0] = unfinished + lines[0]
    unfinished = lines.pop() ?? ''
    if (regex.firstMatchIndex(lines) >= 0) return true
    if (unfinished.length > MAX_CONTENT_BYTES) {
      const limit = formatMebibytes(MAX_CONTENT_BYTES)
      throw new GateError(
        `${resource.label} has a line longer than the limit of ${limit} for content held in memory`,
      )
    }
  }
  return unfinished !== '' && regex.test(unfinished)
}

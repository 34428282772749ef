// js-yaml parses a whole text into an array of events. At the size limit of 64 MiB, those take 1.5 GiB for a lockfile,
// and a list of short entries crashes Node with a full heap of 4 GiB. So js-yaml is given one piece at a time. A piece
// ends before an entry of a block, and the next piece gets a prefix of generated lines that reopen the same blocks.
import { YAMLException } from 'js-yaml'
import { MAX_YAML_FLOW_MARKS } from '../../../../support/limits.js'
import { type LineAndColumn, Malformed, placeIn } from '../../../../support/malformed.js'
import { TooLarge } from '../memory-budget.js'
import { causeOf, eventsOf, type OpenBlock, openBlocks, type Parsed } from './events.js'

export interface Piece extends Parsed {
  locate: (offset: number) => LineAndColumn
}

const LINE_START = /\n( *)[^\s#\]}?:%]/g
/** Each match makes the parser allocate an event or a string. */
const MARK = /[-?:]\s|[,[{\n\\]|''/g

/** Of the lines soon after `from`, the least indented is the least likely to lie inside a scalar or a bracket. */
function likelyEntry(text: string, from: number, reach: number): number {
  let best = { start: text.length, column: Infinity }
  LINE_START.lastIndex = from
  for (let match; best.column > 0 && (match = LINE_START.exec(text));) {
    if (match.index > from + reach && best.column < Infinity) break
    const column = match[0].length - 2
    if (column < best.column) best = { start: match.index + 1, column }
  }
  return best.start
}

/**
 * The blocks that the line at `start` continues: none for a new document, and undefined if the line starts no entry.
 */
function blocksContinued(text: string, start: number, blocks: OpenBlock[]): OpenBlock[] | undefined {
  const [, indent = '', mark] = /^( *)(?:(-|---|\.\.\.)\s)?/.exec(text.slice(start, start + 4096)) ?? []
  if (indent === '' && mark?.length === 3) return mark === '---' ? [] : undefined
  const index = blocks.findIndex(
    ({ column, isMapping }) => column === indent.length && isMapping !== (mark === '-'),
  )
  return index < 0 ? undefined : blocks.slice(0, index + 1)
}

function refuseTooManyMarks(text: string): void {
  if (text.length <= MAX_YAML_FLOW_MARKS) return
  MARK.lastIndex = 0
  for (let count = 1; MARK.test(text); count++) {
    if (count > MAX_YAML_FLOW_MARKS)
      throw new TooLarge(
        `one […], {…} or text in it has more than the limit of ${MAX_YAML_FLOW_MARKS} entries, lines and escapes`,
      )
  }
}

/** Returns undefined if the piece is merely incomplete, so that a longer piece may parse. */
function parsePiece(text: string, isLast: boolean, firstLine: () => number): Piece | undefined {
  refuseTooManyMarks(text)
  const locateIn = (source: string) => (offset: number) =>
    placeIn(source, offset, { line: firstLine(), column: 1 })
  try {
    const parsed = eventsOf(text)
    return { ...parsed, locate: locateIn(parsed.source) }
  } catch (error) {
    if (!(error instanceof YAMLException) || !error.mark) throw error
    const { buffer, position } = error.mark
    if (!isLast && position >= buffer.length) return undefined
    throw new Malformed(causeOf(error), locateIn(buffer)(position))
  }
}

/** The pieces' events, joined, are those of the whole text. Yields undefined when a piece must be made longer. */
export function* piecesOf(text: string, pieceLength: number): Generator<Piece | undefined> {
  let reopened: OpenBlock[] = []
  for (let from = 0, length = pieceLength; from < text.length; length *= 2) {
    const to = likelyEntry(text, from + length, length / 4)
    const prefix = reopened.map(({ isMapping, column }) => `${' '.repeat(column)}${isMapping ? 'k:' : '-'}\n`)
    const start = from
    const firstLine = (): number => placeIn(text, start).line - prefix.length
    const piece = parsePiece(prefix.join('') + text.slice(from, to), to === text.length, firstLine)
    const continued = piece && (to === text.length ? [] : blocksContinued(text, to, openBlocks(piece)))
    if (!piece || !continued) {
      yield undefined
      continue
    }
    // The prefix's events are dropped: a document, each block with its key, and one empty value.
    const prefixEvents = reopened.reduce(
      (count, { isMapping }) => count + (isMapping ? 2 : 1),
      reopened.length && 2,
    )
    const stillOpen = continued.length && continued.length + 1
    yield { ...piece, events: piece.events.slice(prefixEvents, piece.events.length - stillOpen) }
    ;[reopened, from, length] = [continued, to, pieceLength / 2]
  }
}

// Maps each character of a scalar's text to its offset in the file.
import { SCALAR_STYLE, type ScalarEvent } from 'js-yaml'

/** Each match is one character of the text, or a run of line breaks with the spaces around it. */
const FLOW_PIECES: Record<number, RegExp> = {
  [SCALAR_STYLE.PLAIN]: /[ \t]*\n[ \t\n]*|[ \t]+|[^]/g,
  [SCALAR_STYLE.SINGLE_QUOTED]: /[ \t]*\n[ \t\n]*|[ \t]+|''|[^]/g,
  [SCALAR_STYLE.DOUBLE_QUOTED]: /[ \t]*\n[ \t\n]*|[ \t]+|\\(?:\n[ \t\n]*|x..|u.{4}|U.{8}|[^])|[^]/g,
}

/** The offsets, within a match, of the characters that the match produces. */
function offsetsInPiece(piece: string): number[] {
  if (piece.startsWith('\\\n')) return []
  if (piece.startsWith('\\U') && parseInt(piece.slice(2), 16) > 0xffff) return [0, 0]
  const breaks = Array.from(piece.matchAll(/\n/g), ({ index }) => index)
  // One break folds to a space. Of several, the first is dropped.
  if (breaks.length > 0) return breaks.length > 1 ? breaks.slice(1) : breaks
  return /^[ \t]/.test(piece) ? Array.from(piece, (_, index) => index) : [0]
}

function offsetsInFlow(raw: string, pieces: RegExp): number[] {
  const offsets = Array.from(raw.matchAll(pieces)).flatMap(({ 0: piece, index }) =>
    offsetsInPiece(piece).map((offset) => index + offset),
  )
  return [...offsets, raw.length]
}

/** A block's text is its lines without their indentation, less the breaks that folding and chomping drop. */
function offsetsInBlock(raw: string, text: string, indent: number): number[] {
  const offsets: number[] = []
  let column = 0
  for (let at = 0; at <= raw.length && offsets.length < text.length; at++) {
    const [written = '\n', wanted] = [raw[at], text[offsets.length]]
    const isIndentation = written === ' ' && (column < indent || indent < 0)
    if (!isIndentation && (written === wanted || (written === '\n' && wanted === ' '))) offsets.push(at)
    column = written === '\n' ? 0 : column + 1
  }
  // The end stays on the block's last line, since the next belongs to something else.
  return [...offsets, (offsets.at(-1) ?? -1) + (text.endsWith('\n') ? 0 : 1)]
}

/** For each offset of a scalar's text, and for its end, the offset in the YAML that was parsed. */
export function scalarOffsets(parsed: string, event: ScalarEvent, text: string): number[] {
  const raw = parsed.slice(event.valueStart, event.valueEnd)
  const pieces = FLOW_PIECES[event.style]
  const offsets = pieces ? offsetsInFlow(raw, pieces) : offsetsInBlock(raw, text, event.indent)
  return offsets.map((offset) => event.valueStart + offset)
}

/**
 * Turns an offset in what was parsed into one in the file. The two differ only in their line ends, and in a space
 * added at the start of a line. So it counts back from the line's end.
 */
export function fileOffsets(parsed: string, file: string): (offset: number) => number {
  if (parsed === file) return (offset) => offset
  const offsets = new Uint32Array(parsed.length + 1)
  let from = 0
  for (const { index: end } of file.matchAll(/\r\n?|\n|$/g)) {
    const next = parsed.indexOf('\n', from)
    const parsedEnd = next < 0 ? parsed.length : next
    for (; from <= parsedEnd; from++) offsets[from] = end - (parsedEnd - from)
  }
  return (offset) => offsets[offset] ?? file.length
}

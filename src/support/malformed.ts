export interface LineAndColumn {
  line: number
  column: number
}

/** A data file has a syntax error. The message contains none of the file's values, which may be secret. */
export class Malformed extends Error {
  constructor(cause: string, place?: LineAndColumn) {
    super(place ? `line ${place.line}, column ${place.column}: ${cause}` : cause)
  }
}

/**
 * Returns the line and column of an offset, in a text that begins at `start`. Unlike `placeOf`, it builds no line
 * index.
 */
export function placeIn(text: string, offset: number, start = { line: 1, column: 1 }): LineAndColumn {
  let { line } = start
  let lineStart = 1 - start.column
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++
    lineStart = at + 1
  }
  return { line, column: offset - lineStart + 1 }
}

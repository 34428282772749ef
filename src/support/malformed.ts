export interface LineAndColumn {
  line: number
  column: number
}

/** A data file breaks the rules of its format. The message holds none of its values, which may be secret. */
export class Malformed extends Error {
  constructor(cause: string, place?: LineAndColumn) {
    super(place ? `line ${place.line}, column ${place.column}: ${cause}` : cause)
  }
}

/** Where an offset lies in a text that itself begins at `start`. Unlike `placeOf`, it keeps no table of lines. */
export function placeIn(text: string, offset: number, start = { line: 1, column: 1 }): LineAndColumn {
  let { line } = start
  let lineStart = 1 - start.column
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++
    lineStart = at + 1
  }
  return { line, column: offset - lineStart + 1 }
}

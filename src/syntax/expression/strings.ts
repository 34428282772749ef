/** The longest `${…}` allowed. The limit keeps the search for its end cheap. */
const MAX_HOLE_LENGTH = 2000
const MAX_HOLE_DEPTH = 20

/** The offset of the `}` that ends the expression in the `${` at `start`; -1 where none does. */
function endOfExpression(text: string, start: number, limit: number, depth: number): number {
  for (let at = start + 2; at < limit && depth < MAX_HOLE_DEPTH; at++) {
    if (text[at] === '}') return at
    if (text[at] === "'" || text[at] === '"') at = scanString(text, at, limit, depth + 1).close
    if (at < 0) break
  }
  return -1
}

export interface ScannedString {
  /** The offset of the closing quote; -1 where there is none. */
  close: number
  /** Each `${…}`, as the offsets of its `$` and of its `}`, which is -1 where it is never closed. */
  holes: [number, number][]
}

/** Finds the end of the string that opens at `start`. In double quotes, `${…}` may hold strings of its own. */
export function scanString(text: string, start: number, limit = text.length, depth = 0): ScannedString {
  const mark = text.charAt(start)
  const holes: ScannedString['holes'] = []
  for (let at = start + 1; at < limit; at++) {
    const [character, next] = [text[at], text[at + 1]]
    if (character === mark && next !== mark) return { close: at, holes }
    if (character === mark || (mark === '"' && character === '$' && next === '$')) at++
    else if (mark === '"' && character === '$' && next === '{') {
      let end = endOfExpression(text, at, Math.min(limit, at + MAX_HOLE_LENGTH), depth)
      if (end < 0 && depth > 0) break
      // The name of a property may hold a lone apostrophe.
      if (end < 0) end = at + (/^[^"}]*\}/.exec(text.slice(at, at + MAX_HOLE_LENGTH))?.[0].length ?? -at) - 1
      holes.push([at, end])
      if (end < 0) return { close: text.indexOf(mark, at), holes }
      at = end
    }
  }
  return { close: -1, holes }
}

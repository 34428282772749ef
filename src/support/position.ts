export interface Source {
  text: string
  /** Absolute path, if the text came from a file. */
  file?: string
  /** If the text is embedded in another source, maps an offset to its position in that source. */
  origin?: (offset: number) => Position
  /** Escapes a text for insertion into the outer source. */
  escape?: (text: string) => string
}

export interface Position {
  source: Source
  offset: number
}

export interface Place {
  file?: string
  line: number
  column: number
  lineText: string
}

const lineStarts = new WeakMap<Source, number[]>()

function lineStartsOf(source: Source): number[] {
  let starts = lineStarts.get(source)
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\n/g), (match) => match.index + 1)]
    lineStarts.set(source, starts)
  }
  return starts
}

/** Lines and columns count from 1. */
export function placeOf({ source, offset }: Position): Place {
  if (source.origin) return placeOf(source.origin(offset))
  const starts = lineStartsOf(source)
  let low = 0
  for (let high = starts.length - 1; low < high;) {
    const middle = Math.ceil((low + high) / 2)
    if ((starts[middle] ?? 0) <= offset) low = middle
    else high = middle - 1
  }
  const start = starts[low] ?? 0
  const end = (starts[low + 1] ?? source.text.length + 1) - 1
  return {
    file: source.file,
    line: low + 1,
    column: offset - start + 1,
    lineText: source.text.slice(start, end),
  }
}

// Collapses repeated log lines. A wait's own requests fill a server's log, and would push out the line that shows the
// cause.

/** Matches what varies between repeats of one message: times, durations, a client's port and ids. */
const INCIDENTAL =
  /\d\d?:\d\d:\d\d(?:[.,]\d+)?|\b\d{1,9}(?:\.\d+)?\s?[nµmu]?s\b|(?<![\w.])\d+\.\d+(?![\w.])|(?<=:)\d{5}\b|\b(?=[a-f-]{0,9}\d)[\da-f-]{10,}\b/g
const MIN_REPEATS = 3

/** Keeps the first occurrence of each repeated line, and appends the count. */
export function foldRepeats(lines: string[]): string[] {
  const keys = lines.map((line) => (/\p{L}/u.test(line) ? line.replace(INCIDENTAL, '#') : line))
  const counts = new Map<string, number>()
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1)
  const seen = new Set<string>()
  let isFolding = false
  return keys.flatMap((key, index) => {
    const [line = '', count = 0] = [lines[index], counts.get(key)]
    const recurs = count >= MIN_REPEATS
    // A blank line or a lone bracket is dropped together with the lines before it.
    const hasWords = /[\p{L}\d]/u.test(key)
    isFolding = recurs && seen.has(key) && (hasWords || isFolding || key === keys[index - 1])
    seen.add(key)
    if (isFolding) return []
    return recurs && hasWords ? `${line} (${count} times)` : line
  })
}

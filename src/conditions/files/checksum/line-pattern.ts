import { GateError } from '../../../support/errors.js'

/** A parsed Java MessageFormat: leading text, then arguments that are each followed by literal text. */
export interface LinePattern {
  start: string
  fields: { index: number; after: string }[]
}

export function parseLinePattern(pattern: string): LinePattern {
  const line: LinePattern = { start: '', fields: [] }
  let isQuoted = false
  for (let at = 0; at < pattern.length; at++) {
    const character = pattern.charAt(at)
    const last = line.fields.at(-1)
    if (character === "'" && pattern[at + 1] !== "'") isQuoted = !isQuoted
    else if (character === '{' && !isQuoted) {
      const [field, index] = /^\{(\d+)\}/.exec(pattern.slice(at)) ?? []
      if (!field)
        throw new GateError("a { must start a plain argument such as {0}; write '{' for the character")
      line.fields.push({ index: Number(index), after: '' })
      at += field.length - 1
    } else {
      if (last) last.after += character
      else line.start += character
      if (character === "'") at++
    }
  }
  return line
}

/** Returns the arguments by index. As in Java, text after the end of the pattern is ignored. */
export function matchLine({ start, fields }: LinePattern, line: string): Map<number, string> | undefined {
  if (!line.startsWith(start)) return undefined
  const values = new Map<number, string>()
  let at = start.length
  for (const { index, after } of fields) {
    const end = after === '' ? line.length : line.indexOf(after, at)
    if (end < 0) return undefined
    values.set(index, line.slice(at, end))
    at = end + after.length
  }
  return values
}

import { GateError } from '../support/errors.js'
import type { Position, Source } from '../support/position.js'
import { LETTERS, NAME_CHARACTERS } from './letters.js'
import { findTypographyError } from './typography.js'

/** One `name: …` or `name = …` entry, with the range of the source that its condition takes up. */
export interface EntryRange {
  name: string
  advisory: boolean
  /** The entry is written `name!:`, so it is attempted once and not retried. */
  once: boolean
  isValue: boolean
  at: Position
  from: number
  to: number
}

const CHECK_START = `([0-9${LETTERS}][.${NAME_CHARACTERS}]*)([?!])?[ \\t]*:(?!//)`
/** A value's name cannot contain a dot, so that `env.STAGE = 'prod'` is still reported as a typo for `==`. */
const VALUE_START = `([${LETTERS}][${NAME_CHARACTERS}]*)[ \\t]*=(?![=<>~])`
const ENTRY_START = new RegExp(`^(?:${CHECK_START}|${VALUE_START})`, 'u')

interface Line {
  indent: number
  /** The line after its indentation. */
  content: string
  offset: number
}

/** The lines that are neither blank nor a comment. */
function* contentLines({ text }: Source): Generator<Line> {
  for (const match of text.matchAll(/[^\n]+/g)) {
    const indent = match[0].search(/[^ \t]/)
    if (indent < 0 || match[0][indent] === '#') continue
    yield { indent, content: match[0].slice(indent), offset: match.index + indent }
  }
}

/** Returns the offset of the first text that is not blank or a comment, and whether that text starts a checklist. */
export function firstContent(source: Source): { offset: number; isEntry: boolean } | undefined {
  const [line] = contentLines(source)
  return line && { offset: line.offset, isEntry: ENTRY_START.test(line.content) }
}

export function splitChecklist(source: Source, onError: (error: GateError) => void): EntryRange[] {
  const entries: EntryRange[] = []
  let entryIndent = 0
  for (const { indent, content, offset } of contentLines(source)) {
    const at = { source, offset }
    const to = offset + content.length
    const current = entries.at(-1)
    const start = current && indent > entryIndent ? null : ENTRY_START.exec(content)
    if (start) {
      entries.push({
        name: start[1] ?? start[3] ?? '',
        isValue: start[3] !== undefined,
        advisory: start[2] === '?',
        once: start[2] === '!',
        at,
        from: offset + start[0].length,
        to,
      })
      entryIndent = indent
    } else if (current && indent > entryIndent) current.to = to
    else {
      const expected =
        "expected 'name: condition'; to go on with the entry above, indent this line more deeply"
      onError(new GateError(findTypographyError(content, 0) ?? expected, { at }))
    }
  }
  return entries
}

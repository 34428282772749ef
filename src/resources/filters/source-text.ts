/**
 * The filters that depend on the syntax of source code. They deliberately reproduce the limitations of Ant's
 * filters.
 */

const END_OF_FILE = '\x1a'

/**
 * Matches an escape, a string, a comment, or a slash plus the next character, which Ant copies without
 * checking.
 */
const JAVA_TOKEN = /\\[\\"]|"(?:[^"\\]+|\\.?)*"?|\/\/[^\r\n]*|\/\*.*?(?:\*\/|$)|\/./gs

export const withoutJavaComments = (text: string): string =>
  text.replace(JAVA_TOKEN, (token) => (/^\/[/*]/.test(token) ? '' : token))

type Change = 'add' | 'asis' | 'remove'

export interface WhitespaceSettings {
  /** Empty to leave line ends as they are. */
  lineEnd: string
  fixlast: boolean
  eof: Change
  tab: Change
  tablength: number
  javafiles: boolean
}

function fixLineEnds(text: string, { lineEnd, fixlast }: WhitespaceSettings): string {
  const mark = text.endsWith(END_OF_FILE) ? END_OF_FILE : ''
  // Ant treats CR CR LF (a line end that was converted twice) as one line end, and otherwise reads CRs in
  // pairs.
  const body = text
    .slice(0, text.length - mark.length)
    .replace(/\r\r?\n|\r\r?|\n/g, (found) => (found === '\r\r' ? lineEnd + lineEnd : lineEnd))
  return body + (fixlast && !body.endsWith(lineEnd) ? lineEnd : '') + mark
}

const COMMENT_OR_LITERAL = /\/\/[^\r\n]*|\/\*[^*]*(?:\*[^/]*\/?)?|("[^"]*"?|'[^']*'?)/g

/** Returns a test for whether an offset lies in a literal. Offsets must be tested in increasing order. */
function literalFinder(text: string): (offset: number) => boolean {
  const literals = [...text.matchAll(COMMENT_OR_LITERAL)].filter((match) => match[1])
  let next = 0
  return (offset) => {
    for (let literal = literals[next]; literal; literal = literals[++next]) {
      if (offset < literal.index + literal[0].length) return offset > literal.index
    }
    return false
  }
}

type LiteralTest = (offset: number) => boolean

function removeTabs(text: string, width: number, isInLiteral: LiteralTest): string {
  let column = 0
  return text.replace(/[\t\r\n]|[^\t\r\n]+/g, (piece, offset: number) => {
    const length = piece === '\t' ? width - (column % width) : piece.length
    column = piece === '\r' || piece === '\n' ? 0 : column + length
    return piece === '\t' && !isInLiteral(offset) ? ' '.repeat(length) : piece
  })
}

/** As in Ant, a tab that starts exactly on a tab stop does not advance the column count. */
function addTabs(text: string, width: number, isInLiteral: LiteralTest): string {
  let column = 0
  const stopFrom = (start: number): number => Math.ceil(start / width) * width
  const copy = (piece: string): string => {
    if (piece === '\t') column = stopFrom(column)
    else column = piece === '\r' || piece === '\n' ? 0 : column + piece.length
    return piece
  }
  function fold(blanks: string): string {
    // A single space that reaches a tab stop stays a space.
    if ((column + 1) % width === 0 && !blanks.includes('\t'))
      return copy(' ') + (blanks.length > 1 ? fold(blanks.slice(1)) : '')
    let stop = stopFrom(++column)
    let [tabs, spaces] = [0, 1]
    for (const blank of blanks.slice(1)) {
      column = blank === '\t' ? stop : column + 1
      if (column === stop) [tabs, spaces, stop] = [tabs + 1, 0, stop + width]
      else spaces++
    }
    column -= Math.max(tabs - 1, 0) * width
    return '\t'.repeat(tabs) + ' '.repeat(spaces)
  }
  return text.replace(/ [ \t]*|[\t\r\n]|[^ \t\r\n]+/g, (piece, offset: number) => {
    if (!piece.startsWith(' ')) return copy(piece)
    return isInLiteral(offset) ? piece.replace(/./g, copy) : fold(piece)
  })
}

export function fixWhitespace(text: string, settings: WhitespaceSettings): string {
  if (settings.eof === 'remove' && text.endsWith(END_OF_FILE)) text = text.slice(0, -1)
  if (settings.lineEnd) text = fixLineEnds(text, settings)
  if (settings.tab !== 'asis') {
    const fixTabs = settings.tab === 'add' ? addTabs : removeTabs
    text = fixTabs(text, settings.tablength, settings.javafiles ? literalFinder(text) : () => false)
  }
  return settings.eof === 'add' && !text.endsWith(END_OF_FILE) ? text + END_OF_FILE : text
}

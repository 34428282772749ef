/** The filters that must follow the syntax of a source text. They keep the blind spots of Ant's. */

const END_OF_FILE = '\x1a'

/** An escape, a string, a comment, or a slash with the character after it, which Ant copies unseen. */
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
  // Ant takes the doubled CR of a twice converted line end for one, and otherwise reads CRs in pairs.
  const body = text
    .slice(0, text.length - mark.length)
    .replace(/\r\r?\n|\r\r?|\n/g, (found) => (found === '\r\r' ? lineEnd + lineEnd : lineEnd))
  return body + (fixlast && !body.endsWith(lineEnd) ? lineEnd : '') + mark
}

const COMMENT_OR_LITERAL = /\/\/[^\r\n]*|\/\*[^*]*(?:\*[^/]*\/?)?|("[^"]*"?|'[^']*'?)/g

/** Tells, for offsets that only go up, whether each lies in a literal. */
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

const nextStop = (column: number, width: number): number => column + width - (column % width)

/** A run of blanks that starts with a space, with tabs wherever they reach a stop. One space alone stays. */
function withTabs(blanks: string, column: number, width: number): string {
  let stop = nextStop(column++, width)
  let [tabs, spaces] = [0, 1]
  for (const blank of blanks.slice(1)) {
    column = blank === '\t' ? stop : column + 1
    if (column === stop) [tabs, spaces, stop] = [tabs + 1, 0, stop + width]
    else spaces++
  }
  return '\t'.repeat(tabs) + ' '.repeat(spaces)
}

function fixTabs(text: string, { tab, tablength, javafiles }: WhitespaceSettings): string {
  const isInLiteral = javafiles ? literalFinder(text) : () => false
  const pieces = tab === 'add' ? / [ \t]*|[\t\r\n]|[^ \t\r\n]+/g : /[\t\r\n]|[^\t\r\n]+/g
  let column = 0
  return text.replace(pieces, (piece, offset: number) => {
    const start = column
    let fixed = piece
    if (tab === 'add' && piece.startsWith(' ') && !isInLiteral(offset))
      fixed = withTabs(piece, start, tablength)
    for (const character of fixed.split('')) {
      if (character === '\t') column = nextStop(column, tablength)
      else column = character === '\r' || character === '\n' ? 0 : column + 1
    }
    return tab === 'remove' && piece === '\t' && !isInLiteral(offset) ? ' '.repeat(column - start) : fixed
  })
}

export function fixWhitespace(text: string, settings: WhitespaceSettings): string {
  if (settings.eof === 'remove' && text.endsWith(END_OF_FILE)) text = text.slice(0, -1)
  if (settings.lineEnd) text = fixLineEnds(text, settings)
  if (settings.tab !== 'asis') text = fixTabs(text, settings)
  return settings.eof === 'add' && !text.endsWith(END_OF_FILE) ? text + END_OF_FILE : text
}

import { UNICODE_WORD } from './properties.js'
import type { Anchor } from './tree.js'

/** The facts about a search on which the translation of an anchor depends. */
export interface Search {
  /** Whether the text is ASCII, for which JavaScript's own, much faster `\b` is correct. */
  asciiText: boolean
  /** The position at which `\G` matches, in code points. */
  previousEnd: number
}

const LINE_END = '[\\n\\r\\x85\\u2028\\u2029]'
const NOT_IN_CRLF = '(?!(?<=\\r)\\n)'

/** Returns the JavaScript source for an anchor. Without the `m` flag, `^` and `$` are the ends of the text. */
export function anchorSource(anchor: Anchor, { asciiText, previousEnd }: Search): string {
  switch (anchor) {
    case 'start':
      return '^'
    case 'end':
      return '$'
    case 'previous-match':
      return previousEnd === 0 ? '^' : `(?<=^[^]{${previousEnd}})`
    case 'unix-line-start':
      return '(?:^|(?<=\\n))(?!$)'
    case 'unix-line-end':
      return '(?=\\n|$)'
    case 'unix-last-line-end':
      return '(?=\\n?$)'
    case 'line-start':
      return `(?:^|(?<=${LINE_END}))${NOT_IN_CRLF}(?!$)`
    case 'line-end':
      return `(?=${LINE_END}|$)${NOT_IN_CRLF}`
    case 'last-line-end':
      return `(?=(?:\\r\\n|${LINE_END})?$)${NOT_IN_CRLF}`
    case 'boundary':
    case 'unicode-boundary':
      return asciiText ? '\\b' : `(?=${boundary(anchor === 'unicode-boundary')})`
    case 'non-boundary':
    case 'unicode-non-boundary':
      return asciiText ? '\\B' : `(?!${boundary(anchor === 'unicode-non-boundary')})`
  }
}

/** Unlike its `\w`, the `\b` of Java 17 counts every letter and digit, and the accents that follow one. */
function boundary(unicodeClasses: boolean): string {
  if (unicodeClasses) return `(?<=${UNICODE_WORD})(?!${UNICODE_WORD})|(?<!${UNICODE_WORD})(?=${UNICODE_WORD})`
  // Java searches for the accented letter by UTF-16 units, so it never finds a letter outside the basic
  // plane.
  const basic = '(?=[\\0-\\uffff])'
  const accented = `${basic}[\\p{L}\\p{Nd}](?:${basic}\\p{Mn})*`
  const word = '[\\p{L}\\p{Nd}_]'
  const before = `${word}|${accented}`
  const after = `${word}|(?=\\p{Mn})(?<=${accented})`
  return `(?<=${before})(?!${after})|(?<!${before})(?=${after})`
}

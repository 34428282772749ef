import { UNICODE_WORD } from './properties.js'
import type { Anchor } from './tree.js'

/** What an anchor needs to know about the search it is written for. */
export interface Search {
  /** JavaScript's own, much faster `\b` is right for ASCII. */
  asciiText: boolean
  /** Where `\G` holds, in code points. */
  previousEnd: number
}

const LINE_END = '[\\n\\r\\x85\\u2028\\u2029]'
const NOT_IN_CRLF = '(?!(?<=\\r)\\n)'

/** The JavaScript for an anchor. Without the `m` flag, `^` and `$` are the ends of the text. */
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
  // Java looks for the accented letter unit by unit, and so never finds it beyond the basic plane.
  const basic = '(?=[\\0-\\uffff])'
  const accented = `${basic}[\\p{L}\\p{Nd}](?:${basic}\\p{Mn})*`
  const word = '[\\p{L}\\p{Nd}_]'
  const before = `${word}|${accented}`
  const after = `${word}|(?=\\p{Mn})(?<=${accented})`
  return `(?<=${before})(?!${after})|(?<!${before})(?=${after})`
}

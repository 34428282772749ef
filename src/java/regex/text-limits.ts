import { withBothAsciiCases } from './case-folding.js'
import { setSource } from './char-set.js'
import { unsupported } from './errors.js'
import type { RegexNode } from './tree.js'

/** A construct whose translation is correct only for texts in which `unsafe` finds nothing. */
export interface TextLimit {
  unsafe: RegExp
  position: number
  construct: string
}

const LIMITS = {
  'look-behind': ['[^\\0-\\uffff]', 'this look-behind, on a text with characters such as emoji,'],
  // The rules for these characters need Unicode properties that JavaScript does not have.
  grapheme: [
    '(?!\\u200d)[\\p{Mc}\\p{Cf}\\p{Cn}\\p{Cs}\\u0d4e\\u0e33\\u0eb3\\u1100-\\u11ff\\ua960-\\ua97f\\ud7b0-\\ud7ff' +
      '\\u{11000}-\\u{11fff}]',
    '\\X, on a text in this script,',
  ],
  // Java 17 compares too many characters when the group holds a surrogate pair.
  'caseless-reference': [
    '[^\\0-\\uffff]',
    'a back reference that ignores case, on a text with characters such as emoji,',
  ],
  'folded-reference': [
    '(?![A-Za-z])\\p{Changes_When_Casemapped}',
    'a back reference under (?iu), on a text with letters beyond ASCII,',
  ],
  // Java's result depends on whether the pattern has other literal characters next to the ß.
  'sharp-s': ['\\u1e9e', 'ß under (?iu), on a text with its capital form,'],
} as const

export function textLimit(name: keyof typeof LIMITS, position: number): TextLimit {
  const [unsafe, construct] = LIMITS[name]
  return { unsafe: new RegExp(unsafe, 'u'), position, construct }
}

/**
 * JavaScript cannot make a single back reference ignore case. If the whole pattern ignores case, searching a
 * lower-case copy of the text has the same effect.
 */
export function needsLowerCaseText(nodes: RegexNode[]): boolean {
  const folding = nodes.filter((node) => node.kind === 'reference').find((node) => node.folding !== 'none')
  if (!folding) return false
  if (nodes.some(isCaseSensitive)) {
    throw unsupported(
      folding.position,
      'a back reference that ignores case, in a pattern that elsewhere does not,',
    )
  }
  return true
}

function isCaseSensitive(node: RegexNode): boolean {
  if (node.kind === 'reference') return node.folding === 'none'
  return node.kind === 'set' && setSource(node.set) !== setSource(withBothAsciiCases(node.set))
}

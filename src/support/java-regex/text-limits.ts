import { withBothAsciiCases } from './case-folding.js'
import { setSource } from './char-set.js'
import { unsupported } from './errors.js'
import type { RegexNode } from './tree.js'

/** A construct whose translation is right for every text in which `unsafe` finds nothing. */
export interface TextLimit {
  unsafe: RegExp
  position: number
  construct: string
}

/** Characters whose grapheme rules need properties that JavaScript does not have. */
const UNSAFE_FOR_GRAPHEMES =
  '(?!\\u200d)[\\p{Mc}\\p{Cf}\\p{Cn}\\p{Cs}\\u0d4e\\u0e33\\u0eb3\\u1100-\\u11ff\\ua960-\\ua97f\\ud7b0-\\ud7ff' +
  '\\u{11000}-\\u{11fff}]'

export function textLimits(nodes: RegexNode[], unitCountingLookBehind: number | undefined): TextLimit[] {
  const limits: TextLimit[] = []
  const add = (unsafe: string, position: number, construct: string) =>
    limits.push({ unsafe: new RegExp(unsafe, 'u'), position, construct })
  if (unitCountingLookBehind !== undefined) {
    add(
      '[^\\0-\\uffff]',
      unitCountingLookBehind,
      'this look-behind, on a text with characters such as emoji,',
    )
  }
  const grapheme = nodes.find((node) => node.kind === 'grapheme')
  if (grapheme) add(UNSAFE_FOR_GRAPHEMES, grapheme.position, '\\X, on a text in this script,')
  const reference = nodes
    .filter((node) => node.kind === 'reference')
    .find(({ folding }) => folding === 'unicode')
  if (reference) {
    const construct = 'a back reference under (?iu), on a text with letters beyond ASCII,'
    add('(?![A-Za-z])\\p{Changes_When_Casemapped}', reference.position, construct)
  }
  return limits
}

/**
 * JavaScript cannot make a single back reference ignore case. If the whole pattern ignores it, though,
 * searching the text in lower case does the same.
 */
export function needsLowerCaseText(nodes: RegexNode[]): boolean {
  const folding = nodes.filter((node) => node.kind === 'reference').find((node) => node.folding !== 'none')
  if (!folding) return false
  if (nodes.some(mindsCase)) {
    throw unsupported(
      folding.position,
      'a back reference that ignores case, in a pattern that elsewhere does not,',
    )
  }
  return true
}

function mindsCase(node: RegexNode): boolean {
  if (node.kind === 'reference') return node.folding === 'none'
  return node.kind === 'set' && setSource(node.set) !== setSource(withBothAsciiCases(node.set))
}

import type { Position, Source } from '../support/position.js'
import { parseWithMessage } from './expression/parser.js'
import { SYNTAX } from './tree.js'

const STRING_OR_COMMENT = /'[^'\n]*'|"[^"\n]*"|(?<!\S)#.*/g
const NEXT_ENTRY = /(?<=[^\s#] )[\w.-]+[?!]?: /g

function isCondition(text: string): boolean {
  if (text.startsWith('<')) return text.trimEnd().endsWith('>')
  try {
    const { name, dottedName, constant } = parseWithMessage({ text }, 0, text.length).element
    // A comment's prose can parse as an expression too, since it is often one word, or a few joined by "and" or
    // "not".
    if (name === SYNTAX.name) return /^(env|github)\./.test(dottedName ?? '')
    return constant ? constant.value === false : /[(=<>]|\b(env|github)\./.test(text)
  } catch {
    return false
  }
}

/** Finds an entry that has become part of a comment, which happens when YAML's `>` joins lines. */
export function findEntryInComment(source: Source): Position | undefined {
  for (const { 0: comment, index } of source.text.matchAll(STRING_OR_COMMENT)) {
    const starts = comment.startsWith('#') ? [...comment.matchAll(NEXT_ENTRY)] : []
    const entry = starts.find((start, nth) =>
      isCondition(comment.slice(start.index + start[0].length, starts[nth + 1]?.index)),
    )
    if (entry) return { source, offset: index + entry.index }
  }
  return undefined
}

import { anchorSource, type Search } from './anchors.js'
import type { Captures } from './captures.js'
import { setSource } from './char-set.js'
import { unsupported } from './errors.js'
import { isDeterministic } from './shape.js'
import { nodesOf, type Reference, type RegexNode, type Repeat, UNBOUNDED } from './tree.js'

const LINE_BREAK = '(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])'
const EXTEND = '[\\p{Grapheme_Extend}\\p{Emoji_Modifier}\\u200d]'
const PICTURE = '\\p{Extended_Pictographic}'
const GRAPHEME =
  '\\r\\n|[\\p{Cc}\\p{Zl}\\p{Zp}]|' +
  `(?:\\p{Regional_Indicator}{2}|${PICTURE}(?:${EXTEND}*\\u200d${PICTURE})*|[^])${EXTEND}*`

/** Java's groups get names in the JavaScript pattern, because helper groups shift the numbering. */
export function groupName(number: number): string {
  return `g${number}`
}

/** Writes the tree as the source of a JavaScript pattern for the `u` flag. */
export function emitSource(root: RegexNode, captures: Captures, search: Search): string {
  let helpers = 0

  /**
   * `backwards` is true if the nearest look-around is a look-behind, which JavaScript matches from right to
   * left.
   */
  function emit(node: RegexNode, backwards: boolean): string {
    switch (node.kind) {
      case 'set':
        return setSource(node.set)
      case 'anchor':
        return anchorSource(node.anchor, search)
      case 'line-break':
        return LINE_BREAK
      case 'grapheme':
        return atomic(GRAPHEME)
      case 'sequence':
        return node.items.map((item) => emit(item, backwards)).join('')
      case 'choice':
        return `(?:${node.items.map((item) => emit(item, backwards)).join('|')})`
      case 'group':
        return `(?<${groupName(node.number)}>${emit(node.body, backwards)})`
      case 'look':
        if (node.behind) refuseOwnReferences(node.body)
        return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${emit(node.body, node.behind)})`
      case 'atomic':
        if (!backwards) return atomic(emit(node.body, false))
        if (isDeterministic(node.body) && !nodesOf(node).some(({ kind }) => kind === 'line-break')) {
          return emit(node.body, true)
        }
        throw unsupported(
          node.position,
          'an atomic group, possessive quantifier or repeated \\R in a look-behind',
        )
      case 'repeat':
        return repeat(node, emit(node.body, backwards))
      case 'reference':
        return reference(node)
    }
  }

  /**
   * JavaScript never backtracks into a look-ahead, so a look-ahead plus a back reference acts as an atomic
   * group.
   */
  function atomic(source: string): string {
    const name = `h${++helpers}`
    return `(?=(?<${name}>${source}))\\k<${name}>`
  }

  function reference(node: Reference): string {
    if (!captures.groups.has(node.number)) return '[]'
    const source = `\\k<${groupName(node.number)}>`
    if (!captures.mayBeUnset.has(node)) return source
    // The group is never empty, so it was set if the rest of the text got shorter.
    const rest = `h${++helpers}`
    return `(?=(?<${rest}>[^]*))${source}(?!\\k<${rest}>)`
  }

  return emit(root, false)
}

function repeat({ body, min, max, lazy }: Repeat, source: string): string {
  // JavaScript's `?` rejects an empty match, but Java's does not. An alternation behaves like Java's.
  if (min === 0 && max === 1 && body.kind !== 'set') return lazy ? `(?:|${source})` : `(?:${source}|)`
  return `(?:${source}){${min},${max === UNBOUNDED ? '' : max}}${lazy ? '?' : ''}`
}

/** A look-behind is matched from right to left, so a reference would be reached before its group. */
function refuseOwnReferences(lookBehind: RegexNode): void {
  const nodes = nodesOf(lookBehind)
  const own = new Set(nodes.flatMap((node) => (node.kind === 'group' ? [node.number] : [])))
  for (const node of nodes) {
    if (node.kind === 'reference' && own.has(node.number)) {
      throw unsupported(node.position, 'a back reference to a group of the same look-behind')
    }
  }
}

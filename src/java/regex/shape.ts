/** Static analysis of what a part of a pattern can match, whatever the text. */
import { childrenOf, type RegexNode } from './tree.js'

/** Whether the node can match the empty string. `holds` says which anchors and look-arounds to assume true. */
export function canBeEmpty(node: RegexNode, holds: (test: RegexNode) => boolean = () => true): boolean {
  switch (node.kind) {
    case 'set':
    case 'line-break':
    case 'grapheme':
      return false
    case 'anchor':
    case 'look':
    case 'reference':
      return holds(node)
    case 'atomic':
      return holds(node) && canBeEmpty(node.body, holds)
    case 'choice':
      return node.items.some((item) => canBeEmpty(item, holds))
    case 'repeat':
      return node.min === 0 || canBeEmpty(node.body, holds)
    default:
      return childrenOf(node).every((child) => canBeEmpty(child, holds))
  }
}

export function canConsume(node: RegexNode): boolean {
  if (node.kind === 'anchor' || node.kind === 'look') return false
  return 'items' in node || 'body' in node ? childrenOf(node).some(canConsume) : true
}

/** Whether Java treats the node as having no alternatives. Java repeats such nodes with a simpler algorithm. */
export function isDeterministic(node: RegexNode): boolean {
  if (node.kind === 'look') return true
  if (node.kind === 'choice' || node.kind === 'grapheme' || node.kind === 'reference') return false
  if (node.kind === 'repeat' && node.min !== node.max) return false
  return childrenOf(node).every(isDeterministic)
}

/** Whether the node tries every non-empty match before the empty one. */
export function triesEmptyLast(node: RegexNode): boolean {
  if (node.kind === 'look' || node.kind === 'atomic' || !canBeEmpty(node)) return true
  if (node.kind === 'repeat' && node.lazy && node.min !== node.max) return false
  if (node.kind === 'choice') {
    const firstEmpty = node.items.findIndex((item) => canBeEmpty(item))
    if (node.items.slice(firstEmpty + 1).some(canConsume)) return false
  }
  return childrenOf(node).every(triesEmptyLast)
}

/**
 * A character such as an emoji is a surrogate pair of UTF-16 units. Java also tries a match between the two
 * units, unless the pattern has a class that could match one of them. JavaScript never consumes half of a
 * pair.
 */
import { overlap, SURROGATES } from './char-set.js'
import { canBeEmpty } from './shape.js'
import { childrenOf, nodesOf, type RegexNode } from './tree.js'

/** Whether a match might start inside a pair when none starts just before the pair. */
export function mayStartOnlyInsidePair(root: RegexNode): boolean {
  if (canBeEmpty(root, holdsWithoutHalves)) return true
  const first = triedInsidePair(root)
  if (!first.some((node) => node.kind === 'grapheme' || (node.kind === 'set' && node.dot))) return false
  // A dot matches the second half just as it matches the whole pair, so only another node can make the two
  // positions differ.
  return first.some(prefersInsidePair) || nodesOf(root).some(({ kind }) => kind === 'reference')
}

/** Whether a search that is made to start inside a pair might match right there. */
export function mayMatchInsidePair(root: RegexNode): boolean {
  return (
    mayStartOnlyInsidePair(root) ||
    triedInsidePair(root).some((node) => node.kind === 'set' && overlap(node.set, SURROGATES))
  )
}

function triedInsidePair(node: RegexNode): RegexNode[] {
  const children = node.kind === 'look' && node.behind ? [] : childrenOf(node)
  const last = node.kind === 'sequence' ? children.findIndex((child) => !canBeEmpty(child, mayHold)) : -1
  return [node, ...(last < 0 ? children : children.slice(0, last + 1)).flatMap(triedInsidePair)]
}

function mayHold(test: RegexNode): boolean {
  return (test.kind === 'look' && !test.behind) || holdsWithoutHalves(test)
}

function holdsWithoutHalves(test: RegexNode): boolean {
  if (test.kind === 'look' && !test.negated) return canBeEmpty(test.body, holdsWithoutHalves)
  return test.kind !== 'anchor' || test.anchor.endsWith('non-boundary')
}

function prefersInsidePair(node: RegexNode): boolean {
  if (node.kind === 'anchor' || (node.kind === 'look' && node.behind)) return holdsWithoutHalves(node)
  if (node.kind !== 'look' || !node.negated) return node.kind === 'grapheme'
  return triedInsidePair(node.body).some(({ kind }) => kind === 'anchor' || kind === 'look')
}

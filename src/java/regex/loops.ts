import { unsupported } from './errors.js'
import { canBeEmpty, canConsume, isDeterministic, triesEmptyLast } from './shape.js'
import { childrenOf, type RegexNode, type Repeat } from './tree.js'

export const EMPTY_FIRST_LOOP = 'repeating a group that prefers to match nothing'

/**
 * After an iteration that consumed nothing, Java leaves the loop, while JavaScript backtracks to find a
 * longer one. This throws if that could decide whether there is a match, and returns the position of a loop
 * for which it could change only where the match ends.
 */
export function checkEmptyIterations(node: RegexNode, firstMatchIsFinal = false): number | undefined {
  const final = firstMatchIsFinal || node.kind === 'atomic' || node.kind === 'look'
  const inner = childrenOf(node).map((child) => checkEmptyIterations(child, final))
  if (node.kind === 'repeat' && mixesEmptyIterations(node)) {
    if (node.min > 1 && !canBeEmpty(node.body, () => false)) {
      throw unsupported(node.position, 'a minimum count on a group that is empty only in some places')
    }
    if (!triesEmptyLast(node.body)) {
      if (final) throw unsupported(node.position, `${EMPTY_FIRST_LOOP}, in an atomic group or look-around,`)
      return node.position
    }
  }
  return inner.find((position) => position !== undefined)
}

function mixesEmptyIterations({ body, max }: Repeat): boolean {
  if (max < 2 || body.kind === 'atomic' || body.kind === 'reference') return false
  return canBeEmpty(body) && canConsume(body) && !isDeterministic(body)
}

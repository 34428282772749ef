import { complement, has, intersection, overlap, SUPPLEMENTARY, SURROGATES, union } from './char-set.js'
import { invalid, unsupported } from './errors.js'
import { isDeterministic } from './shape.js'
import { childrenOf, type Look, nodesOf, type RegexNode, stepsOf, UNBOUNDED } from './tree.js'

/**
 * Checks a look-behind against Java's rule that its length must be bounded. Unless an emoji follows in the
 * pattern, Java steps back in UTF-16 units (`countsUnits`), so it sees half of any emoji in the text.
 * `onlyBasicPlane` means that the result is correct only for texts without such characters.
 */
export function adaptLookBehind(look: Look, countsUnits: boolean): { look: Look; onlyBasicPlane: boolean } {
  const nodes = nodesOf(look.body)
  if (nodes.some(({ kind }) => kind === 'grapheme')) throw unsupported(look.position, '\\X in a look-behind')
  const steps = stepsOf(look.body)
  const longest = maxLength(look.body)
  if (Number.isNaN(longest)) throw invalid(look.position, 'this look-behind has no obvious maximum length')
  if (longest > UNBOUNDED && !(countsUnits && survivesOverflow(steps))) {
    throw unsupported(look.position, 'this look-behind without a maximum length')
  }
  const wide = union([SURROGATES, SUPPLEMENTARY])

  if (!countsUnits || !nodes.some((node) => node.kind === 'set' && overlap(node.set, wide))) {
    return { look, onlyBasicPlane: false }
  }
  const [only] = steps
  if (steps.length > 1 || only?.kind !== 'set' || nodes.some(({ kind }) => kind === 'group')) {
    return { look, onlyBasicPlane: true }
  }
  // This is the common case, such as `(?<!\S)`: one unit back, where Java sees an emoji as a lone low
  // surrogate.
  if (only.set.flat().some((code) => code > 0xdc00 && code < 0xdfff)) return { look, onlyBasicPlane: true }
  const narrow = intersection([only.set, complement(SUPPLEMENTARY)])
  const set = has(narrow, 0xdc01) ? union([narrow, SUPPLEMENTARY]) : narrow
  return { look: { ...look, body: { kind: 'set', set } }, onlyBasicPlane: false }
}

/** Returns NaN if Java cannot compute a maximum. */
function maxLength(node: RegexNode): number {
  switch (node.kind) {
    case 'set':
      return 1
    case 'line-break':
      return 2
    case 'anchor':
    case 'look':
      return 0
    case 'reference':
    case 'grapheme':
      return NaN
    case 'choice':
      return node.items.reduce((longest, item) => Math.max(longest, maxLength(item)), 0)
    case 'repeat': {
      const optional = node.min === 0 && node.max === 1
      return optional || node.body.kind === 'atomic' || isDeterministic(node.body)
        ? maxLength(node.body) * node.max
        : NaN
    }
    default:
      return childrenOf(node).reduce((sum, child) => sum + maxLength(child), 0)
  }
}

/**
 * Java adds up lengths in 32 bits. With one greedy `*` or `+` among single characters, as in `(?<=a\s*)`,
 * the sum wraps around to a value that still works. Other sums make it miss matches or reject the pattern.
 */
function survivesOverflow(steps: RegexNode[]): boolean {
  const [loop, ...others] = steps.filter(({ kind }) => kind !== 'set' && kind !== 'anchor' && kind !== 'look')
  if (others.length > 0 || loop?.kind !== 'repeat') return false
  return loop.body.kind === 'set' && !loop.lazy && loop.max === UNBOUNDED
}

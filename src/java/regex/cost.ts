import { overlap, union } from './char-set.js'
import { type RegexNode, type Repeat, stepsOf } from './tree.js'

interface Cost {
  /** How many ways the node can match from one position. The rest of the pattern runs once for each. */
  ways: number
  /** The number of steps needed to try all those ways. */
  steps: number
}

/** An upper bound on the steps of a backtracking search through any text of this length. */
export function searchCost(root: RegexNode, length: number): number {
  const [first] = stepsOf(root)
  const starts = first?.kind === 'anchor' && first.anchor === 'start' ? 1 : length + 1
  const { ways, steps } = costOf(root, length)
  return length + starts * (steps + ways)
}

function costOf(node: RegexNode, length: number): Cost {
  switch (node.kind) {
    case 'set':
      return { ways: 1, steps: 1 }
    case 'line-break':
      return { ways: 2, steps: 3 }
    case 'anchor':
      // `\b` may scan back over accents, and `\G` over the whole text.
      return { ways: 1, steps: /boundary|previous/.test(node.anchor) ? length + 4 : 4 }
    case 'grapheme':
    case 'reference':
      return { ways: 1, steps: 3 * length + 1 }
    case 'group':
      return costOf(node.body, length)
    case 'look':
    case 'atomic':
      return { ways: 1, steps: costOf(node.body, length).steps + length + 1 }
    case 'choice':
      return node.items
        .map((item) => costOf(item, length))
        .reduce((a, b) => ({ ways: a.ways + b.ways, steps: a.steps + b.steps }))
    case 'sequence':
      return node.items
        .map((item) => costOf(item, length))
        .reduce((a, b) => ({ ways: a.ways * b.ways, steps: a.steps + a.ways * b.steps }), {
          ways: 1,
          steps: 1,
        })
    case 'repeat':
      return repeatCost(node, length)
  }
}

function repeatCost({ body, min, max }: Repeat, length: number): Cost {
  const iteration = costOf(body, length)
  // Beyond the minimum, every iteration consumes at least one character.
  const iterations = Math.min(max, min + length)
  if (iteration.ways === 1) return { ways: iterations - min + 1, steps: (iterations + 1) * iteration.steps }
  const paths = splitsUnambiguously(body) ? length + 1 : (iterations + 1) * iteration.ways ** iterations
  return { ways: paths, steps: paths * iteration.steps }
}

/** Whether a text can be split into iterations in only one way, as with `(\.\d+)*` and `(ab|cd)*`. */
function splitsUnambiguously(body: RegexNode): boolean {
  const steps = stepsOf(body)
  const [varying, ...others] = steps.filter(({ kind }) => kind !== 'set')
  if (!varying || others.length > 0) return false
  if (varying.kind === 'repeat' && varying.body.kind === 'set') {
    const repeated = varying.body.set
    return steps.some((step) => step.kind === 'set' && !overlap(step.set, repeated))
  }
  if (varying.kind !== 'choice') return false
  let seen = union([])
  for (const option of varying.items) {
    const [first, ...rest] = stepsOf(option)
    if (first?.kind !== 'set' || rest.some(({ kind }) => kind !== 'set') || overlap(first.set, seen))
      return false
    seen = union([seen, first.set])
  }
  return true
}

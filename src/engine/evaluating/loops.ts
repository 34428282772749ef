// Shares work between the calls of a lambda over one list.
import { rootsIn } from '../../syntax/names.js'
import { Absent } from '../model/absent.js'
import type { Value } from '../model/value.js'
import { type Node, nodesIn } from '../declaring/node.js'
import type { Frame, Loop } from './frame.js'
import { evaluateForCache, reuseCached } from './cached-result.js'

/** Returns the index of the innermost lambda whose parameter the node uses, or -1. */
const innermostUsed = ({ element }: Node, loops: readonly Loop[]): number =>
  loops.findLastIndex(({ parameter }) => rootsIn(element).has(parameter))

/** Evaluates a subexpression that does not use the item only for the first item, and reuses the result for the rest. */
export async function evaluateOncePerLoop<T>(
  node: Node,
  frame: Frame,
  evaluate: () => Promise<T>,
): Promise<T> {
  const { loops = [] } = frame
  const results = loops[innermostUsed(node, loops) + 1]?.results
  if (!results) return evaluate()
  const earlier = results.get(node.element.at)
  if (earlier) return reuseCached(earlier, frame) as T
  const cached = await evaluateForCache(frame, evaluate)
  results.set(node.element.at, cached)
  return cached.result
}

export const withItem = (frame: Frame, loop: Loop, value: Value): Frame => ({
  ...frame,
  trace: [],
  parameters: new Map(frame.parameters).set(loop.parameter, { ...loop.binding, value }),
})

/** Marks an absent field as optional, and so as no typo, if another item of the list has that field. */
export async function markOptionalField(
  value: Value,
  node: Node,
  frame: Frame,
  evaluate: (frame: Frame) => Promise<Value>,
): Promise<Value> {
  if (!(value instanceof Absent)) return value
  const { absence } = value
  const { loops = [], project } = frame
  const { at } = node.element
  const loop = loops[innermostUsed(node, loops)]
  const isOwn = absence.from === 'data' && absence.at === at && !absence.isNull && !absence.isOptional
  if (!loop || !isOwn) return value
  if (!loop.hasField.has(at)) {
    loop.hasField.set(at, false)
    const { mark } = project.doubts
    // The other items are evaluated only if the expression is pure, so that no side effect is repeated.
    for (const item of nodesIn(node).every(({ definition }) => definition.pure) ? loop.items : []) {
      const other = await evaluate({ ...withItem(frame, loop, item), open: undefined }).catch(() => value)
      frame.scope.signal.throwIfAborted()
      if (other instanceof Absent && !other.absence.isNull) continue
      loop.hasField.set(at, true)
      break
    }
    project.doubts.takeSince(mark)
  }
  return loop.hasField.get(at) ? new Absent({ ...absence, isOptional: true, typoOf: undefined }) : value
}

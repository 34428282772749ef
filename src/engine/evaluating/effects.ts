// Keeps side effects out of read-only attempts: the attempt before `start`, and the recheck at the end of a wait.
import { GateError } from '../../support/errors.js'
import type { Position } from '../../support/position.js'
import { asTextOrJson } from '../model/json.js'
import type { Value } from '../model/value.js'
import { CONDITION, VALUE } from '../declaring/kinds.js'
import type { Node } from '../declaring/node.js'
import type { AttemptGroup } from '../state/bindings.js'
import type { Frame, CachedResult } from './frame.js'
import { evaluateForCache, reuseCached } from './cached-result.js'

/** Thrown when a read-only attempt reaches a side effect that has no cached result. */
export class SideEffectError extends GateError {}

type Values = ReadonlyMap<string, Value>

/** Creates the cache for `run.store`: each element's results, by arguments, from the latest attempt that reached it. */
const latestResults = () =>
  new WeakMap<Position, { group: AttemptGroup; byArguments: Map<string, CachedResult> }>()

export const hasEffect = ({ definition }: Node, values: Values): boolean =>
  definition.runs !== undefined ||
  definition.isCustom === true ||
  [...values].some(([key, value]) => definition.attributes[key]?.hasEffect?.(asTextOrJson(value)))

/** A script may also have set properties, and a `url(…)` sends its request on every read, so neither can be cached. */
const isCacheable = ({ definition: { runs, kind } }: Node): boolean =>
  runs ? runs === 'program' : kind === CONDITION || kind === VALUE

/** Evaluates an element that has a side effect. A read-only attempt reuses the latest result for the same arguments. */
export async function evaluateWithEffect(
  node: Node,
  given: { values: Values; input: Record<string, unknown> },
  frame: Frame,
  evaluate: () => unknown,
): Promise<unknown> {
  const { group, run } = frame.project
  const { definition, element } = node
  const results = run.store.get(latestResults)
  const keyOf = (): string =>
    JSON.stringify([
      [...given.values.values()].map(asTextOrJson),
      Object.keys(definition.children).map((key) => given.input[key]),
    ])
  if (group.isReadOnly) {
    const earlier = results.get(element.at)?.byArguments.get(keyOf())
    if (!earlier) throw new SideEffectError(`${definition.name} has an effect, so it is not repeated`)
    return reuseCached(earlier, frame)
  }
  if (!isCacheable(node)) return evaluate()
  const cached = await evaluateForCache(frame, evaluate)
  if (results.get(element.at)?.group !== group) results.set(element.at, { group, byArguments: new Map() })
  results.get(element.at)?.byArguments.set(keyOf(), cached)
  return cached.result
}

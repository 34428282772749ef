import type { Frame, Kept } from './frame.js'
import { useBinding } from './operands.js'

/** Evaluates a result, and records what `reuseCached` has to replay. */
export async function keep<T>({ project, open }: Frame, evaluate: () => T | Promise<T>): Promise<Kept<T>> {
  const { changes, doubts, properties } = project
  const [before, mark, cited, read] = [
    changes.count,
    doubts.mark,
    open?.citations.length,
    properties.reads.length,
  ]
  const result = await evaluate()
  return {
    result,
    mayDiffer: changes.count !== before,
    doubts: doubts.since(mark),
    citations: open?.citations.slice(cited),
    reads: [...new Set(properties.reads.slice(read).map(({ value }) => value))],
  }
}

/** Returns a cached result, and replays its doubts, notes and reads as if it had been evaluated again. */
export function reuse<T>(kept: Kept<T>, frame: Frame): T {
  useBinding(kept, frame)
  for (const value of kept.reads) frame.project.properties.reads.push({ value })
  return kept.result
}

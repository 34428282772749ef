import type { Frame, CachedResult } from './frame.js'
import { applyProvenance } from './operands.js'

/** Evaluates a result, and records what `reuseCached` has to replay. */
export async function evaluateForCache<T>(
  { project, open }: Frame,
  evaluate: () => T | Promise<T>,
): Promise<CachedResult<T>> {
  const { changes, doubts, properties } = project
  const [before, mark, noteCount, readCount] = [
    changes.count,
    doubts.mark,
    open?.reasonNotes.length,
    properties.reads.length,
  ]
  const result = await evaluate()
  return {
    result,
    mayDiffer: changes.count !== before,
    doubts: doubts.since(mark),
    reasonNotes: open?.reasonNotes.slice(noteCount),
    reads: [...new Set(properties.reads.slice(readCount).map(({ value }) => value))],
  }
}

/** Returns a cached result, and replays its doubts, notes and reads as if it had been evaluated again. */
export function reuseCached<T>(cached: CachedResult<T>, frame: Frame): T {
  applyProvenance(cached, frame)
  for (const value of cached.reads) frame.project.properties.reads.push({ value })
  return cached.result
}

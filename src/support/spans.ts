/** A range of offsets in a text. The end is exclusive. */
export type Span = readonly [start: number, end: number]

/** Replaces the spans in a text, after merging those that touch or overlap. */
export function replaceSpans(text: string, spans: Span[], replace: (covered: string) => string): string {
  const runs: [number, number][] = []
  for (const [start, end] of spans.toSorted((a, b) => a[0] - b[0])) {
    const last = runs.at(-1)
    if (last && start <= last[1]) last[1] = Math.max(last[1], end)
    else runs.push([start, end])
  }
  const parts = runs.map(
    ([start, end], index) => text.slice(runs[index - 1]?.[1] ?? 0, start) + replace(text.slice(start, end)),
  )
  return parts.join('') + text.slice(runs.at(-1)?.[1] ?? 0)
}

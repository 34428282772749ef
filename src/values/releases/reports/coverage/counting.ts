import { type Count, countFrom, type Measure } from './report.js'

/** Counts the lines or branches that any of the measures lists, and those that any of them ran. */
function unionOf(measures: Measure[]): Count {
  const [listed, ran] = [new Set<number>(), new Set<number>()]
  for (const { ids } of measures) {
    for (const id of ids) {
      listed.add(Math.abs(id))
      if (id > 0) ran.add(id)
    }
  }
  return { covered: ran.size, total: listed.size }
}

export const countOf = (measure: Measure): Count =>
  countFrom(measure.stated?.covered, measure.stated?.total) ?? unionOf([measure])

const mostOf = (counts: Count[], key: keyof Count): number =>
  counts.reduce((most, count) => Math.max(most, count[key]), 0)

/**
 * Merges one file's counts from several runs. If the reports do not say which lines or branches ran, it
 * assumes that they overlap fully.
 */
export function mergedCount(measures: Measure[]): Count {
  const fullest = measures.reduce((a, b) => (b.ids.length > a.ids.length ? b : a))
  if (measures.length === 1) return countOf(fullest)
  const unions = [true, false].map((isRough) => unionOf(measures.filter((each) => each.isRough === isRough)))
  // A tool's own count may differ from its list, so the merge starts from that count and adds only what the
  // other runs contribute.
  const [stated, listed] = [countOf(fullest), unionOf([fullest])]
  const merged = {
    covered: stated.covered + mostOf(unions, 'covered') - listed.covered,
    total: stated.total + unionOf(measures).total - listed.total,
  }
  const counts = [merged, ...measures.map(countOf)]
  const total = mostOf(counts, 'total')
  return { covered: Math.min(mostOf(counts, 'covered'), total), total }
}

export const sumOf = (counts: Count[]): Count =>
  counts.reduce((sum, { covered, total }) => ({ covered: sum.covered + covered, total: sum.total + total }), {
    covered: 0,
    total: 0,
  })

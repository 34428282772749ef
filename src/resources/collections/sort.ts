import { define } from '../../engine/declaring/definition.js'
import { many, one } from '../../engine/declaring/slots.js'
import { pauseIfBusy } from '../../support/timers.js'
import { COLLECTION } from '../kinds.js'
import type { Resource } from '../resource.js'
import { type Comparator, COMPARATOR, chainComparators } from './comparators/kinds.js'
import { CACHE, DERIVED } from './listing.js'

/** A stable merge sort. `Array.sort` cannot be used, because comparisons are asynchronous. */
async function sorted(items: Resource[], compare: Comparator, signal: AbortSignal): Promise<Resource[]> {
  if (items.length < 2) return items
  const middle = items.length >> 1
  const left = await sorted(items.slice(0, middle), compare, signal)
  const right = await sorted(items.slice(middle), compare, signal)
  const merged: Resource[] = []
  let taken = 0
  for (const item of left) {
    await pauseIfBusy(signal)
    for (let other = right[taken]; other && (await compare(item, other)) > 0; other = right[++taken])
      merged.push(other)
    merged.push(item)
  }
  return merged.concat(right.slice(taken))
}

export const sort = define(COLLECTION, {
  name: 'sort',
  adviceAsValue: 'for a list, write sorted(…)',
  summary: 'A collection in order: by comparators, or else by full path.',
  example: "resourcecontains(last(sort(fileset('logs'), date())), 'done')",
  ...DERIVED,
  attributes: CACHE,
  children: {
    collection: one(COLLECTION, 'The collection.'),
    comparators: many(COMPARATOR, 'What to order by; each later one breaks ties.'),
  },
  evaluate: ({ collection, comparators }, { signal }) => ({
    resources: async () => sorted(await collection.resources(), chainComparators(comparators), signal),
  }),
})

import type { Collection, Tally } from './resource.js'
import { plural } from '../support/wording.js'

const MOST_SHOWN = 5

export async function tallyOf(collection: Collection): Promise<Tally> {
  if (collection.tally) return collection.tally(MOST_SHOWN)
  const resources = await collection.resources()
  return { count: resources.length, first: resources.slice(0, MOST_SHOWN) }
}

/** `7 resources: a, b, c, d, e and 2 more` */
export function describeTally({ count, first }: Tally): string {
  const labels = count > 0 ? `: ${first.map(({ label }) => label).join(', ')}` : ''
  return (
    plural(count, 'resource') + labels + (count > first.length ? ` and ${count - first.length} more` : '')
  )
}

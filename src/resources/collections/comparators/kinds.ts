import type { Kind } from '../../../engine/declaring/kinds.js'
import { NAMESPACE } from '../../../syntax/tree.js'
import type { Resource } from '../../resource.js'

/** Returns a negative number if `a` comes first, a positive number if `b` does, and zero for a tie. */
export type Comparator = (a: Resource, b: Resource) => Promise<number>

export const COMPARATOR: Kind<Comparator> = {
  name: 'resource comparator',
  namespace: NAMESPACE.comparators,
  referable: true,
}

/** Each key is cached, so that a file that changes during the sort keeps its place. */
export function comparingBy<Key>(keyOf: (resource: Resource) => Promise<Key>): Comparator {
  const keys = new Map<Resource, Key>()
  const loadKey = async (resource: Resource): Promise<Key> => {
    const key = await keyOf(resource)
    keys.set(resource, key)
    return key
  }
  return async (a, b) => {
    const [first, second] = [keys.get(a) ?? (await loadKey(a)), keys.get(b) ?? (await loadKey(b))]
    return first < second ? -1 : Number(first > second)
  }
}

/** The first comparator that finds a difference decides. Without comparators, Ant's default order applies. */
export function chainComparators(comparators: Comparator[]): Comparator {
  if (comparators.length === 0) return comparingBy((resource) => resource.sortKey())
  return async (a, b) => {
    for (const compare of comparators) {
      const order = await compare(a, b)
      if (order !== 0) return order
    }
    return 0
  }
}

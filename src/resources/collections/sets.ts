import { define, type Definition } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { COLLECTION } from '../kinds.js'
import type { Collection, Resource } from '../resource.js'
import { CACHE, DERIVED, distinct, keepIf, listAll } from './listing.js'

interface SetOperation {
  name: string
  summary: string
  example: string
  fewest: number
  combine: (collections: Collection[], signal: AbortSignal) => Promise<Resource[]>
}

const setOperation = ({ fewest, combine, ...traits }: SetOperation): Definition<Collection> =>
  define(COLLECTION, {
    ...traits,
    ...DERIVED,
    attributes: CACHE,
    children: { collections: many(COLLECTION, 'The collections.', fewest) },
    evaluate: ({ collections }, { signal }) => ({ resources: () => combine(collections, signal) }),
  })

export const unite = async (collections: Collection[], signal: AbortSignal): Promise<Resource[]> =>
  distinct(await listAll(collections), signal)

/** Keeps the resources that occur exactly `wanted` times in all the lists together. */
async function byOccurrence(lists: Resource[][], wanted: number, signal: AbortSignal): Promise<Resource[]> {
  const counts = new Map<string, number>()
  const count = async (resource: Resource): Promise<boolean> => {
    const identity = await resource.identity()
    const before = counts.get(identity) ?? 0
    counts.set(identity, before + 1)
    return before === 0
  }
  const firsts = await keepIf(lists.flat(), count, signal)
  return keepIf(firsts, async (resource) => counts.get(await resource.identity()) === wanted, signal)
}

export const resources = setOperation({
  name: 'resources',
  summary:
    'All resources of the nested collections, including duplicates. With `refid`, it refers to any collection.',
  example: "count(resources(fileset('src'), fileset('test'))) > 0",
  fewest: 0,
  combine: listAll,
})

export const union = setOperation({
  name: 'union',
  summary: 'The resources that are in any of the nested collections, each once.',
  example: "count(union(fileset('.', '*.md'), fileset('.', 'README*'))) > 0",
  fewest: 0,
  combine: unite,
})

export const intersect = setOperation({
  name: 'intersect',
  summary: 'The resources that are in all of the nested collections.',
  example: "count(intersect(fileset('src', '**/*.js'), fileset('src', 'vendor/'))) == 0",
  fewest: 2,
  async combine(collections, signal) {
    const lists: Resource[][] = []
    for (const collection of collections) lists.push(await unite([collection], signal))
    return byOccurrence(lists, lists.length, signal)
  },
})

export const difference = setOperation({
  name: 'difference',
  summary: 'The resources that occur exactly once in the nested collections together.',
  example: "count(difference(fileset('dist'), fileset('dist', '*.js'))) == 0",
  fewest: 2,
  combine: async (collections, signal) => byOccurrence([await listAll(collections)], 1, signal),
})

import { integer, optional } from '../../engine/declaring/attributes.js'
import { define, type Definition } from '../../engine/declaring/definition.js'
import { one } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'
import { COLLECTION } from '../kinds.js'
import type { Collection, Resource } from '../resource.js'
import { CACHE, DERIVED } from './listing.js'

const slice = (
  name: string,
  summary: string,
  take: (resources: Resource[], count: number) => Resource[],
): Definition<Collection> =>
  define(COLLECTION, {
    name,
    adviceAsValue: 'for an item of a list, write [0] or [-1] after it',
    summary,
    example: `resourcecontains(concat(${name}(sort(fileset('logs'), date()), count=2)), 'done')`,
    ...DERIVED,
    attributes: { count: optional(integer, 'How many.', 1), ...CACHE },
    positional: ['count'],
    children: { collection: one(COLLECTION, 'The collection.') },
    evaluate({ count, collection }) {
      if (count < 0) throw new GateError(`${name} count must not be negative`, { attribute: 'count' })
      return {
        async resources() {
          const all = await collection.resources()
          return take(all, Math.min(count, all.length))
        },
      }
    },
  })

export const first = slice('first', 'The first resources of a collection.', (all, count) =>
  all.slice(0, count),
)

export const last = slice('last', 'The last resources of a collection.', (all, count) =>
  all.slice(all.length - count),
)

export const allbutfirst = slice('allbutfirst', 'A collection without its first resources.', (all, count) =>
  all.slice(count),
)

export const allbutlast = slice('allbutlast', 'A collection without its last resources.', (all, count) =>
  all.slice(0, all.length - count),
)

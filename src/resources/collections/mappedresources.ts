import { flag, optional } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { maybe, one } from '../../engine/declaring/slots.js'
import { pauseIfBusy } from '../../support/timers.js'
import { COLLECTION, MAPPER } from '../kinds.js'
import type { Resource } from '../resource.js'
import { CACHE, DERIVED } from './listing.js'
import { MappedResource } from '../mappers/mapped-resource.js'

export const mappedresources = define(COLLECTION, {
  name: 'mappedresources',
  summary: 'The resources of a collection under other names.',
  example: "count(restrict(mappedresources(fileset('src'), flattenmapper()), name('index.*'))) > 0",
  ...DERIVED,
  attributes: {
    enablemultiplemappings: optional(flag, 'Whether every name from the mapper gives a resource.', false),
    ...CACHE,
  },
  children: {
    collection: one(COLLECTION, 'The collection.'),
    mapper: maybe(MAPPER, 'The mapper that gives the new names.'),
  },
  evaluate: ({ enablemultiplemappings, collection, mapper = (name: string) => [name] }, { signal }) => ({
    async resources() {
      const mapped: Resource[] = []
      for (const resource of await collection.resources()) {
        await pauseIfBusy(signal)
        const names = await mapper(resource.name)
        for (const name of enablemultiplemappings ? names : [names[0]])
          mapped.push(new MappedResource(resource, name))
      }
      return mapped
    },
  }),
})

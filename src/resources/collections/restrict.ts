import { define } from '../../engine/declaring/definition.js'
import { many, one } from '../../engine/declaring/slots.js'
import { COLLECTION } from '../kinds.js'
import { CACHE, DERIVED, keepIf } from './listing.js'
import { allOf, SELECTORS } from './selectors/kinds.js'

export const restrict = define(COLLECTION, {
  name: 'restrict',
  summary: 'The resources of a collection that pass all selectors.',
  example: "count(restrict(zipfileset('app.jar'), name('*.class'), size(0))) == 0",
  ...DERIVED,
  attributes: CACHE,
  children: {
    collection: one(COLLECTION, 'The collection.'),
    selectors: many(SELECTORS, 'What each resource must pass.'),
  },
  evaluate: ({ collection, selectors }, { signal }) => ({
    resources: async () => keepIf(await collection.resources(), allOf(selectors), signal),
  }),
})

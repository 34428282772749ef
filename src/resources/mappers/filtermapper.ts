import { define } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { applyFilters, FILTER } from '../filters/kinds.js'
import { MAPPER } from '../kinds.js'

export const filtermapper = define(MAPPER, {
  name: 'filtermapper',
  summary: 'Passes a name through filters. A name that ends up empty is not mapped.',
  example:
    '<uptodate><srcfiles dir="src"/><filtermapper><replacestring from=".ts" to=".js"/></filtermapper></uptodate>',
  pure: true,
  exactCase: true,
  children: { filters: many(FILTER, 'The filters, in order.') },
  evaluate({ filters }) {
    return async (name) => [await applyFilters(filters, name)].filter(Boolean)
  },
})

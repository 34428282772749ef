import { define } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { applyFilters, exampleWith, FILTER, FILTER_CHAIN } from './kinds.js'

export const filterchain = define(FILTER_CHAIN, {
  name: 'filterchain',
  summary: 'Passes a text through filters, one after the other.',
  example: exampleWith('<headfilter lines="1"/><striplinebreaks/>'),
  pure: true,
  children: { filters: many(FILTER, 'The filters, in order.') },
  evaluate: ({ filters }) => {
    return (text) => applyFilters(filters, text)
  },
})

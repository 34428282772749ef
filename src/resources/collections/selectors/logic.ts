import { flag, optional } from '../../../engine/declaring/attributes.js'
import { define, type Definition } from '../../../engine/declaring/definition.js'
import { many, one } from '../../../engine/declaring/slots.js'
import { DERIVED } from '../listing.js'
import {
  allOf,
  exampleWith,
  PLAIN_SELECTOR,
  selectedByAtLeast,
  RESOURCE_SELECTOR,
  type ResourceSelector,
  SELECTORS,
} from './kinds.js'

const children = { selectors: many(SELECTORS, 'The selectors.') }

const connective = (
  name: string,
  summary: string,
  combine: (selectors: ResourceSelector[]) => ResourceSelector,
): Definition<ResourceSelector> =>
  define(RESOURCE_SELECTOR, {
    name,
    summary,
    example: exampleWith(name === 'none' ? "none(name('*.js'), size(0))" : `name('*.js') ${name} size(0)`),
    ...DERIVED,
    children,
    evaluate: ({ selectors }) => combine(selectors),
  })

export const and = connective('and', 'Selects what all nested selectors select.', allOf)

export const or = connective(
  'or',
  'Selects what any nested selector selects.',
  (selectors) => (resource) => selectedByAtLeast(1, selectors, resource),
)

export const none = connective(
  'none',
  'Selects what no nested selector selects.',
  (selectors) => async (resource) => !(await selectedByAtLeast(1, selectors, resource)),
)

export const not = define(RESOURCE_SELECTOR, {
  name: 'not',
  summary: 'Selects what the nested selector does not.',
  example: exampleWith("not(name('*.js'))"),
  ...PLAIN_SELECTOR,
  children: { selector: one(SELECTORS, 'The selector.') },
  evaluate:
    ({ selector }) =>
    async (resource) =>
      !(await selector(resource)),
})

export const majority = define(RESOURCE_SELECTOR, {
  name: 'majority',
  summary: 'Selects what most nested selectors select.',
  example: exampleWith("majority(name('*.js'), name('app*'), size(0))"),
  ...DERIVED,
  attributes: { allowtie: optional(flag, 'Whether half of them is enough.', true) },
  children,
  evaluate({ allowtie, selectors }) {
    const half = selectors.length / 2
    const needed = allowtie && half > 0 ? Math.ceil(half) : Math.floor(half) + 1
    return (resource) => selectedByAtLeast(needed, selectors, resource)
  },
})

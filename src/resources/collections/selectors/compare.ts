import { oneOf, optional } from '../../../engine/declaring/attributes.js'
import { define, renamed } from '../../../engine/declaring/definition.js'
import { many, one } from '../../../engine/declaring/slots.js'
import { compares, comparison } from '../../comparison.js'
import type { Resource } from '../../resource.js'
import { COMPARATOR, chainComparators } from '../comparators/kinds.js'
import { DERIVED, keepIf } from '../listing.js'
import { union } from '../sets.js'
import { exampleWith, RESOURCE_SELECTOR } from './kinds.js'

const quantifier = oneOf('all', 'each', 'every', 'any', 'some', 'one', 'majority', 'most', 'none')

function isEnough(against: string, passed: number, total: number): boolean {
  if (against === 'any' || against === 'some') return passed > 0
  if (against === 'majority' || against === 'most') return passed > total / 2
  return passed === (against === 'one' ? 1 : against === 'none' ? 0 : total)
}

export const compare = define(RESOURCE_SELECTOR, {
  name: 'compare',
  summary: 'Selects resources by how they compare with others.',
  example: exampleWith("compare(date(), control(file('package.json')), when='greater')"),
  ...DERIVED,
  attributes: {
    when: optional(comparison, 'How a resource must compare with one of the others.', 'equal'),
    against: optional(quantifier, 'For how many of the others that must hold.', 'all'),
  },
  children: {
    comparators: many(COMPARATOR, 'What to compare by; by full path if there is none.'),
    control: one(
      renamed(union, 'control', 'The resources to compare with.'),
      'The resources to compare with.',
    ),
  },
  evaluate({ when, against, comparators, control }, { signal }) {
    const order = chainComparators(comparators)
    let listed: Promise<Resource[]> | undefined
    return async (resource) => {
      const others = await (listed ??= control.resources())
      const passed = await keepIf(
        others,
        async (other) => compares(await order(resource, other), when, 0),
        signal,
      )
      return isEnough(against, passed.length, others.length)
    }
  },
})

import { flag, optional } from '../../engine/declaring/attributes.js'
import { define, type Definition, part } from '../../engine/declaring/definition.js'
import { many, maybe, type Slot } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'
import { MAPPER } from '../kinds.js'
import { type PropertySet, PROPERTY_SET, choices, type PropertyChoice } from '../property-set.js'

const propertyref = part({
  name: 'propertyref',
  summary: 'Chooses properties.',
  noDescription: true,
  attributes: choices,
  positional: ['name'],
  evaluate(choice): PropertyChoice {
    const given = Object.values(choice).filter((value) => value !== undefined)
    if (given.length !== 1 || given[0] === '')
      throw new GateError('propertyref needs exactly one of name, prefix, regex and builtin, and not empty')
    return choice
  },
})

const attributes = {
  negate: optional(flag, 'Whether it holds the properties that were not chosen.', false),
  dynamic: optional(flag, 'If false, the names are chosen once, at the first use.', true),
}

const sets: Slot<PropertySet[]> = many(() => propertyset, 'Further property sets.')

const children = {
  choices: many(propertyref, 'The properties to choose.'),
  sets,
  mapper: maybe(MAPPER, 'A mapper that renames the properties.'),
}

export const propertyset: Definition<PropertySet> = define(PROPERTY_SET, {
  name: 'propertyset',
  summary: 'Properties, each as a resource.',
  example: "count(propertyset(propertyref(prefix='deploy.'))) > 0",
  exactCase: true,
  attributes,
  children,
  evaluate: async (input, context) => (await import('./property-choice.js')).choose(input, context),
})

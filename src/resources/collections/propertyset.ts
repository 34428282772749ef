import { flag, oneOf, optional, text } from '../../engine/attributes.js'
import { define, type Definition, type Input, part } from '../../engine/definition.js'
import type { Kind } from '../../engine/kinds.js'
import { many, maybe, type Slot } from '../../engine/slots.js'
import { GateError } from '../../support/errors.js'
import { COLLECTION, MAPPER } from '../kinds.js'
import type { Collection } from '../resource.js'

export interface PropertySet extends Collection {
  /** The values, under their mapped names. */
  values(): Promise<Map<string, string>>
}

export const PROPERTY_SET: Kind<PropertySet> = {
  name: 'property set',
  parent: COLLECTION,
  referable: true,
  async toText(set) {
    const values = await set.values()
    return [...values.keys()]
      .sort()
      .map((name) => `${name}=${values.get(name)}`)
      .join(', ')
  },
}

const choices = {
  name: optional(text, 'The property of this name.'),
  prefix: optional(text, 'The properties whose names start with this.'),
  regex: optional(text, 'The properties in whose names this Java regular expression is found.'),
  builtin: optional(oneOf('all', 'system', 'commandline'), "All properties, Java's, or the given ones."),
}

export type PropertyChoice = Input<typeof choices>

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
  mapper: maybe(MAPPER, 'What gives the properties other names.'),
}

export type PropertySetInput = Input<typeof attributes, typeof children>

export const propertyset: Definition<PropertySet> = define(PROPERTY_SET, {
  name: 'propertyset',
  summary: 'Properties, each as a resource.',
  example: "count(propertyset(propertyref(prefix='deploy.'))) > 0",
  exactCase: true,
  attributes,
  children,
  evaluate: async (input, context) => (await import('./property-choice.js')).choose(input, context),
})

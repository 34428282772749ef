import { oneOf, optional, searchTerm, text } from '../engine/declaring/attributes.js'
import type { Input } from '../engine/declaring/definition.js'
import type { Kind } from '../engine/declaring/kinds.js'
import { COLLECTION, type Mapper } from './kinds.js'
import type { Collection } from './resource.js'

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

export const choices = {
  name: optional(searchTerm(text), 'The property of this name.'),
  prefix: optional(searchTerm(text), 'The properties whose names start with this.'),
  regex: optional(searchTerm(text), 'The properties in whose names this Java regular expression is found.'),
  builtin: optional(
    oneOf('all', 'system', 'commandline'),
    "All properties, Java's system properties, or those given to the run.",
  ),
}

export type PropertyChoice = Input<typeof choices>

export interface PropertySetInput {
  negate: boolean
  dynamic: boolean
  choices: PropertyChoice[]
  sets: PropertySet[]
  mapper: Mapper | undefined
}

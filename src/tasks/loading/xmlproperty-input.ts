import { file, flag, optional, text } from '../../engine/declaring/attributes.js'
import type { Input } from '../../engine/declaring/definition.js'

export const attributes = {
  file: optional(file, 'The XML file to load, if it exists.'),
  prefix: optional(text, 'A prefix for the property names.', ''),
  keepRoot: optional(flag, 'Whether the names start with that of the root element.', true),
  collapseAttributes: optional(flag, 'Whether an attribute is named `a.b`, and not `a(b)`.', false),
  semanticAttributes: optional(
    flag,
    'Whether `id`, `refid`, `location`, `value`, `path` and `pathid` have their meanings in Ant, and `${…}` is expanded.',
    false,
  ),
  includeSemanticAttribute: optional(
    flag,
    'Whether the names of semantic attributes become part of the property names.',
    false,
  ),
  rootDirectory: optional(file, 'The folder that a `location` is relative to.'),
  delimiter: optional(text, 'The separator between the values of a name that repeats.', ','),
  validate: optional(flag, 'Refused if true: DTDs are never read.', false),
}

export type XmlPropertyOptions = Omit<Input<typeof attributes>, 'file' | 'validate'>

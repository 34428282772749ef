import { file, flag, optional, text } from '../../engine/declaring/attributes.js'
import type { Input } from '../../engine/declaring/definition.js'

export const attributes = {
  file: optional(file, 'The XML file to load, if it exists.'),
  prefix: optional(text, 'Goes before the names.', ''),
  keepRoot: optional(flag, 'Whether the names start with that of the root element.', true),
  collapseAttributes: optional(flag, 'Whether an attribute is named `a.b`, and not `a(b)`.', false),
  semanticAttributes: optional(
    flag,
    'Whether `id`, `refid`, `location`, `value`, `path` and `pathid` have their meanings in Ant, and `${…}` is expanded.',
    false,
  ),
  includeSemanticAttribute: optional(flag, 'Whether those attributes are part of the names too.', false),
  rootDirectory: optional(file, 'The folder that a `location` starts at.'),
  delimiter: optional(text, 'Goes between the values of a name that repeats.', ','),
  validate: optional(flag, 'Refused if true: DTDs are never read.', false),
}

export type XmlPropertyOptions = Omit<Input<typeof attributes>, 'file' | 'validate'>

import { classpathAttributes, classpathSlot } from '../../resources/java/class-path.js'
import { file, flag, oneOf, optional, text } from '../../engine/declaring/attributes.js'
import type { Input } from '../../engine/declaring/definition.js'
import { uri } from '../../java/ant/own-definitions.js'

export const loaderAttributes = {
  loaderref: optional(
    text,
    'The name of a shared classpath. The first element that uses the name defines it.',
  ),
  reverseloader: optional(flag, "Whether the classpath comes before Ant's own classes.", false),
}

export const attributes = {
  name: optional(text, 'The name of the new element.'),
  classname: optional(text, 'Its Java class.'),
  file: optional(file, 'A file of definitions: an antlib, or lines of `name=class`.'),
  resource: optional(text, 'A file of definitions on the classpath.'),
  antlib: optional(text, 'An `antlib:` URI, which gives both `resource` and `uri`.'),
  format: optional(
    oneOf('properties', 'xml'),
    'The format of the definitions. A file whose name ends in `.xml` is always an antlib.',
    'properties',
  ),
  uri,
  onerror: optional(
    oneOf('fail', 'report', 'ignore', 'failall'),
    'What to do if a class is missing. `failall` also makes a missing file an error.',
    'fail',
  ),
  adapter: optional(text, 'An adapter class that Ant wraps the class in.'),
  adaptto: optional(text, 'A class or interface whose subtypes need no `adapter`.'),
  ...classpathAttributes,
  ...loaderAttributes,
}

export type DefinerName = 'typedef' | 'taskdef' | 'componentdef'
export type DefinerInput = Input<typeof attributes, typeof classpathSlot>

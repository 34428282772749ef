import { classpathAttributes, classpathSlot } from '../../resources/java/class-path.js'
import { file, flag, oneOf, optional, text } from '../../engine/declaring/attributes.js'
import type { Input } from '../../engine/declaring/definition.js'
import { uri } from '../../java/ant/own-definitions.js'

export const loaderAttributes = {
  loaderref: optional(text, 'Shares a classpath: the first element with this name gives it.'),
  reverseloader: optional(flag, "Whether the classpath comes before Ant's own classes.", false),
}

export const attributes = {
  name: optional(text, 'The name of the new element.'),
  classname: optional(text, 'Its Java class.'),
  file: optional(file, 'A file of definitions: an antlib, or lines of `name=class`.'),
  resource: optional(text, 'Such a file on the classpath.'),
  antlib: optional(text, 'An `antlib:` URI, which gives both `resource` and `uri`.'),
  format: optional(
    oneOf('properties', 'xml'),
    'A file whose name ends in `.xml` is always an antlib.',
    'properties',
  ),
  uri,
  onerror: optional(
    oneOf('fail', 'report', 'ignore', 'failall'),
    'What a missing class leads to. Only with `failall` is a missing file an error too.',
    'fail',
  ),
  adapter: optional(text, 'A class that Ant wraps it in.'),
  adaptto: optional(text, 'A class that needs no such wrapping.'),
  ...classpathAttributes,
  ...loaderAttributes,
}

export type DefinerName = 'typedef' | 'taskdef' | 'componentdef'
export type DefinerInput = Input<typeof attributes, typeof classpathSlot>

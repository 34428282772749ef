import { classpathAttributes, classpathSlot } from '../../conditions/java/class-path.js'
import { file, flag, oneOf, optional, text } from '../../engine/attributes.js'
import { type Definition, type Input, task } from '../../engine/definition.js'
import { definedName, uri } from './own.js'

export const loaderAttributes = {
  loaderref: optional(text, 'Shares a classpath: the first element with this name gives it.'),
  reverseloader: optional(flag, "Whether the classpath comes before Ant's own classes.", false),
}

const attributes = {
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

const definer = (name: DefinerName, summary: string): Definition =>
  task({
    name,
    summary,
    example: `<${name} name="licensed" classname="org.example.Licensed" classpath="tools.jar"/><licensed/>`,
    attributes,
    children: classpathSlot,
    defines: definedName,
    async evaluate(input, context) {
      const { runDefiner } = await import('./load.js')
      await runDefiner(name, input, context)
    },
  })

export const typedef = definer(
  'typedef',
  'Defines elements by Java classes, or loads an antlib. A class that is used as a condition runs in the installed Ant.',
)
export const taskdef = definer(
  'taskdef',
  'As `<typedef>`, for tasks. A Java task is refused where it would run.',
)
export const componentdef = definer(
  'componentdef',
  'As `<typedef>`, for elements that are only nested in others.',
)

import { flag, optional, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import {
  classLoaderFor,
  classpathAttributes,
  classpathOf,
  classpathSlot,
} from '../../resources/java/class-path.js'

export const hasmethod = condition({
  name: 'hasmethod',
  summary: 'A Java class itself declares a method or a field. A class that is not there is an error.',
  example: "hasmethod('java.util.ArrayList', method='trimToSize')",
  exactCase: true,
  attributes: {
    classname: required(searchTerm(text), 'The class, as in `java.util.Map$Entry`.'),
    method: optional(searchTerm(text), 'The name of the method.'),
    field: optional(searchTerm(text), 'The name of the field, where no method is given.'),
    ...classpathAttributes,
    ignoreSystemClasses: optional(flag, 'Whether to look for the class only on the classpath given.', false),
  },
  positional: ['classname', 'method'],
  children: classpathSlot,
  async evaluate(input, context) {
    const { classname, method, field, ignoreSystemClasses } = input
    const name = method ?? field
    if (name === undefined) throw new GateError('hasmethod needs method or field')
    const classpath = await classpathOf(input, context)
    const loader = await classLoaderFor({ classpath, ignoreSystemClasses }, context)
    const { declares } = await import('../../java/classes/reflection.js')
    return declares(loader, classname, method === undefined ? 'field' : 'method', name)
  },
})

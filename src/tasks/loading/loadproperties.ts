import { classpathAttributes, classpathOf, classpathSlot } from '../../resources/java/class-path.js'
import { file, flag, optional, text } from '../../engine/declaring/attributes.js'
import { task } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { readBytes } from '../../resources/content.js'
import { filterchain } from '../../resources/filters/filterchain.js'
import { applyFilters } from '../../resources/filters/kinds.js'
import { COLLECTION, onlyResource } from '../../resources/kinds.js'
import { FileResource } from '../../resources/file-resource.js'
import { GateError } from '../../support/errors.js'
import { decodePropertiesText, parseProperties } from '../../java/formats/properties.js'
import { classpathResource, warnIfNotOnClasspath, setEntries } from '../properties/entries.js'

export const loadproperties = task({
  name: 'loadproperties',
  summary: 'Sets the properties that a `.properties` file lists, after filtering its text.',
  example: '<loadproperties srcFile="build.properties"/><isset property="version"/>',
  attributes: {
    srcFile: optional(file, 'The file to read, which must exist.'),
    resource: optional(text, 'A file on the classpath to read instead, if it is there.'),
    ...classpathAttributes,
    encoding: optional(text, 'The encoding of the content.'),
    prefix: optional(text, 'A prefix for the property names.'),
    prefixValues: optional(flag, 'Whether `${…}` in the values refers to the prefixed names.', true),
  },
  children: {
    ...classpathSlot,
    filters: many(filterchain, 'Filters for the text.'),
    sources: many(COLLECTION, 'What to read instead: one resource, or a collection of one.'),
  },
  async evaluate(input, context) {
    const { srcFile, resource, filters } = input
    const classpath = await classpathOf(input, context)
    if (classpath && resource === undefined) throw new GateError('a classpath goes only with resource')
    const sources = [...input.sources]
    if (srcFile !== undefined) sources.push(new FileResource(srcFile, context.project))
    if (resource !== undefined) sources.push(await classpathResource(resource, classpath, context))
    if (!sources[0] || sources.length > 1)
      throw new GateError('<loadproperties> needs exactly one of srcFile, resource and a nested resource')
    const source = await onlyResource(sources[0])
    if (await warnIfNotOnClasspath(source, context)) return
    const bytes = await readBytes(source, context)
    const decoded = decodePropertiesText(bytes, source.label, {
      encoding: input.encoding ?? source.encoding,
      warn: context.project.run.warn,
    })
    setEntries(parseProperties(await applyFilters(filters, decoded), source.label), context, input)
  },
})

import { file, flag, optional, text } from '../../engine/attributes.js'
import { task } from '../../engine/definition.js'
import { many } from '../../engine/slots.js'
import { readText } from '../../resources/content.js'
import { filterchain } from '../../resources/filters/filterchain.js'
import { applyFilters } from '../../resources/filters/kinds.js'
import { COLLECTION, onlyResource } from '../../resources/kinds.js'
import { FileResource } from '../../resources/single/file-resource.js'
import { GateError } from '../../support/errors.js'
import { parseProperties } from '../../support/properties-format.js'
import { setEntries } from '../properties/property.js'

export const loadproperties = task({
  name: 'loadproperties',
  summary: 'Sets the properties that a `.properties` file lists, after filtering its text.',
  example: '<loadproperties srcFile="build.properties"/><isset property="version"/>',
  attributes: {
    srcFile: optional(file, 'The file to read, which must exist.'),
    encoding: optional(text, 'The encoding of the content.'),
    prefix: optional(text, 'Goes before the names.'),
    prefixValues: optional(flag, 'Whether `${…}` in the values means the prefixed names.', true),
  },
  children: {
    filters: many(filterchain, 'Filters for the text.'),
    sources: many(COLLECTION, 'What to read, in place of `srcFile`: one resource, or a collection of one.'),
  },
  async evaluate({ srcFile, encoding, filters, sources, ...naming }, context) {
    const all = srcFile === undefined ? sources : [new FileResource(srcFile, context.project), ...sources]
    if (!all[0] || all.length > 1)
      throw new GateError('<loadproperties> needs exactly one of srcFile, resource and a nested resource')
    const source = await onlyResource(all[0])
    const content = await applyFilters(filters, await readText(source, context, encoding))
    setEntries(parseProperties(content, source.label), context, naming)
  },
})

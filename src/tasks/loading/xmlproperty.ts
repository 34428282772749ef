import { file, flag, optional, text } from '../../engine/attributes.js'
import { type Input, part, task } from '../../engine/definition.js'
import { many } from '../../engine/slots.js'
import { readText } from '../../resources/content.js'
import { COLLECTION, onlyResource } from '../../resources/kinds.js'
import type { Resource } from '../../resources/resource.js'
import { FileResource } from '../../resources/single/file-resource.js'
import { GateError } from '../../support/errors.js'

const attributes = {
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

const xmlcatalog = part({
  name: 'xmlcatalog',
  summary: 'Has no effect, since DTDs are never read.',
  unchecked: 'everything',
  evaluate: () => undefined,
})

export const xmlproperty = task({
  name: 'xmlproperty',
  summary: 'Sets a property for each element and attribute of an XML document.',
  example: '<xmlproperty file="pom.xml"/><equals arg1="${project.version}" arg2="1.4.0"/>',
  attributes,
  children: {
    catalogs: many(xmlcatalog, 'Where DTDs are.'),
    resource: many(COLLECTION, 'What to load, in place of `file`: one resource, or a collection of one.'),
  },
  async evaluate({ file, validate, resource, ...options }, context) {
    let source: Resource | undefined =
      file === undefined ? undefined : new FileResource(file, context.project)
    for (const collection of resource) source = await onlyResource(collection)
    if (!source) throw new GateError('<xmlproperty> needs file, or a nested resource')
    if (!(await source.stat()).exists) return
    if (validate)
      throw new GateError('antgate reads no DTD, so it cannot validate; leave validate out', {
        attribute: 'validate',
      })
    const { loadXmlProperties } = await import('./xml-properties.js')
    await loadXmlProperties(await readText(source, context), source.label, options, context)
  },
})

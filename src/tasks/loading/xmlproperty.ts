import { part, task } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { readText } from '../../resources/content.js'
import { COLLECTION, onlyResource } from '../../resources/kinds.js'
import type { Resource } from '../../resources/resource.js'
import { FileResource } from '../../resources/file-resource.js'
import { GateError } from '../../support/errors.js'
import { attributes } from './xmlproperty-input.js'

const xmlcatalog = part({
  name: 'xmlcatalog',
  summary: 'Has no effect, since DTDs are never read.',
  unchecked: 'everything',
  evaluate: () => undefined,
})

export const xmlproperty = task({
  name: 'xmlproperty',
  looksUpNames: () => true,
  summary: 'Sets a property for each element and attribute of an XML document.',
  example: '<xmlproperty file="pom.xml"/><equals arg1="${project.version}" arg2="1.4.0"/>',
  attributes,
  children: {
    catalogs: many(xmlcatalog, 'Catalogs of DTDs, which have no effect.'),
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

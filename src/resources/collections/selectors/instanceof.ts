import { optional, text, textType } from '../../../engine/declaring/attributes.js'
import { define } from '../../../engine/declaring/definition.js'
import { GateError } from '../../../support/errors.js'
import { quote } from '../../../support/wording.js'
import { isCoreNamespace } from '../../../syntax/tree.js'
import { exampleWith, PLAIN_SELECTOR, RESOURCE_SELECTOR } from './kinds.js'

const COMPRESSED = 'gzipresource bzip2resource xzresource'

/** Ant's classes, by what follows `org.apache.tools.ant.types.`, and the types that are instances of each. */
const CLASSES: Record<string, string> = {
  Resource: 'resource',
  ResourceCollection: 'resource',
  DataType: 'resource',
  'optional.xz.XzResource': 'xzresource',
  'resources.AbstractClasspathResource': 'javaresource javaconstant',
  'resources.Appendable': 'file',
  'resources.ArchiveResource': 'zipentry tarentry',
  'resources.BZip2Resource': 'bzip2resource',
  'resources.CompressedResource': COMPRESSED,
  'resources.ContentTransformingResource': COMPRESSED,
  'resources.FileProvider': 'file',
  'resources.FileResource': 'file',
  'resources.GZipResource': 'gzipresource',
  'resources.JavaConstantResource': 'javaconstant',
  'resources.JavaResource': 'javaresource',
  'resources.MappedResource': 'mappedresources',
  'resources.PropertyResource': 'propertyresource',
  'resources.ResourceDecorator': `${COMPRESSED} mappedresources`,
  'resources.StringResource': 'string',
  'resources.TarResource': 'tarentry',
  'resources.Touchable': 'file',
  'resources.URLProvider': 'url javaresource',
  'resources.URLResource': 'url',
  'resources.ZipResource': 'zipentry',
}

const resourceClass = textType('class', (name) => {
  if (name === 'java.lang.Object') return ['resource']
  const [, types] =
    Object.entries(CLASSES).find(([key]) => name === `org.apache.tools.ant.types.${key}`) ?? []
  if (!types) throw new GateError(`${quote(name)} is not one of Ant's resource classes; use type`)
  return types.split(' ')
})

/** These elements produce resources, but are not resource types themselves. */
const COLLECTIONS = ['concat', 'mappedresources']

export const instanceOf = define(RESOURCE_SELECTOR, {
  name: 'instanceof',
  looksUpNames: () => true,
  summary: 'Selects resources by their element type or Java class.',
  example: exampleWith("instanceof('file')"),
  ...PLAIN_SELECTOR,
  attributes: {
    type: optional(text, 'The name of a resource element, such as `file` or `url`.'),
    uri: optional(text, 'The namespace of that element.', ''),
    class: optional(resourceClass, "One of Ant's resource classes, in place of `type`."),
  },
  positional: ['type'],
  evaluate({ type, uri, class: ofClass }, { project }) {
    if ((type === undefined) === (ofClass === undefined))
      throw new GateError('instanceof needs exactly one of type and class')
    const isKnown = (name: string): boolean =>
      isCoreNamespace(uri) && project.registry.named(name).some((each) => each.name === name)
    if (type !== undefined && !isKnown(type))
      throw new GateError(`instanceof type: there is no element ${quote(type)}`, { attribute: 'type' })
    const types = ofClass ?? [type ?? ''].filter((name) => !COLLECTIONS.includes(name))
    return (resource) => types.includes('resource') || types.includes(resource.type)
  },
})

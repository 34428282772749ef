import { classpathAttributes, classpathOf, classpathSlot } from '../../conditions/java/class-path.js'
import { file, flag, optional, text } from '../../engine/attributes.js'
import type { Context } from '../../engine/context.js'
import { task } from '../../engine/definition.js'
import { lazy, many } from '../../engine/slots.js'
import { readBytes } from '../../resources/content.js'
import { filterchain } from '../../resources/filters/filterchain.js'
import { applyFilters } from '../../resources/filters/kinds.js'
import { COLLECTION, onlyResource } from '../../resources/kinds.js'
import type { Resource } from '../../resources/resource.js'
import { FileResource } from '../../resources/single/file-resource.js'
import { decodeText } from '../../support/decode.js'
import { GateError } from '../../support/errors.js'
import { parseProperties } from '../../support/properties-format.js'
import { setEntries } from '../properties/entries.js'

interface Content {
  /** Undefined for a resource that is not on the classpath, which Ant only warns of. */
  bytes: Buffer | undefined
  label: string
  encoding?: string
}

async function contentOf(source: Resource, isOnClasspath: boolean, context: Context): Promise<Content> {
  const { label } = source
  if (isOnClasspath && !(await source.stat()).exists) {
    context.project.run.warn(`${label} is not on the classpath, so it sets nothing`)
    return { bytes: undefined, label }
  }
  return { bytes: await readBytes(source, context), label, encoding: source.encoding }
}

export const loadproperties = task({
  name: 'loadproperties',
  summary: 'Sets the properties that a `.properties` file lists, after filtering its text.',
  example: '<loadproperties srcFile="build.properties"/><isset property="version"/>',
  attributes: {
    srcFile: optional(file, 'The file to read, which must exist.'),
    resource: optional(text, 'A file on the classpath to read instead, if it is there.'),
    ...classpathAttributes,
    encoding: optional(text, 'The encoding of the content.'),
    prefix: optional(text, 'Goes before the names.'),
    prefixValues: optional(flag, 'Whether `${…}` in the values means the prefixed names.', true),
  },
  children: {
    ...classpathSlot,
    filters: many(filterchain, 'Filters for the text.'),
    sources: lazy(many(COLLECTION, 'What to read instead: one resource, or a collection of one.')),
  },
  async evaluate(input, context) {
    const { srcFile, resource, sources } = input
    const [nested] = sources
    if ([srcFile, resource, ...sources].filter((each) => each !== undefined).length !== 1)
      throw new GateError('<loadproperties> needs exactly one of srcFile, resource and a nested resource')
    const classpath = await classpathOf(input, context)
    if (classpath && resource === undefined) throw new GateError('a classpath goes only with resource')

    let content: Content
    if (resource === undefined) {
      const source = nested
        ? await onlyResource(await nested.evaluate())
        : new FileResource(srcFile as string, context.project)
      content = await contentOf(source, nested?.element.name === 'javaresource', context)
    } else {
      const { readFromClasspath } = await import('../properties/rare-sources.js')
      content = { bytes: await readFromClasspath(resource, classpath, context), label: resource }
    }
    if (!content.bytes) return
    const encoding = input.encoding ?? content.encoding
    const decoded = decodeText(content.bytes, { encoding, legacy: 'windows-1252' })
    setEntries(parseProperties(await applyFilters(input.filters, decoded), content.label), context, input)
  },
})

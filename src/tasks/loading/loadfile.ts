import { file, flag, optional, required, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { type Input, task } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { readText } from '../../resources/content.js'
import { filterchain } from '../../resources/filters/filterchain.js'
import { applyFilters } from '../../resources/filters/kinds.js'
import { COLLECTION, onlyResource } from '../../resources/kinds.js'
import type { Resource } from '../../resources/resource.js'
import { FileResource } from '../../resources/file-resource.js'
import { decodeAs } from '../../support/decode.js'
import { GateError, NotYet, toGateError } from '../../support/errors.js'
import { isIgnorable } from '../../support/ignorable-error.js'

const attributes = {
  property: required(text, 'The property to set. It stays unset if the text is empty.'),
  encoding: optional(text, 'The encoding of the content.'),
  failonerror: optional(flag, 'Whether content that cannot be read is an error, as it is by default.'),
  quiet: optional(flag, 'Whether content that cannot be read is skipped without a warning.', false),
}

const children = {
  filters: many(filterchain, 'Filters for the text.'),
  resource: many(COLLECTION, 'What to read: one resource, or a collection of one.'),
}

async function load(
  { property, encoding, failonerror, quiet, filters, resource }: Input<typeof attributes, typeof children>,
  context: Context,
  named?: Resource,
): Promise<void> {
  const { project, element } = context
  // In Ant the later of the two attributes overrides the earlier, so `quiet` wins only if it comes last.
  const last = element.attributes.findLast(({ name }) => /^(quiet|failonerror)$/i.test(name))
  if (quiet && failonerror && last?.name.toLowerCase() === 'failonerror')
    throw new GateError('quiet and failonerror cannot both be true')
  let source = named
  for (const collection of resource) source = await onlyResource(collection)
  if (!source) throw new GateError(`<${element.name}> needs something to read`)
  if (!source.isFixed) context.mayChange()
  try {
    const { exists, directory, size } = await source.stat()
    if (!exists) throw new NotYet(`${source.label} does not exist`)
    // As in Ant, an unknown encoding is an error even where there is nothing to decode.
    if (encoding !== undefined) decodeAs(Buffer.alloc(0), encoding)
    if (size === 0 && !directory) return
    const loaded = await applyFilters(filters, await readText(source, context, encoding))
    if (loaded !== '') project.properties.set(property, loaded)
  } catch (thrown) {
    const error = toGateError(thrown)
    if ((!quiet && failonerror !== false) || !isIgnorable(error) || context.signal.aborted) throw thrown
    if (!quiet) project.run.warn(`${error.message}, so ${property} is not set`)
  }
}

export const loadfile = task({
  name: 'loadfile',
  summary: 'Sets a property to the text of a file.',
  example: '<loadfile property="notes" srcFile="NOTES.md"/><contains string="${notes}" substring="1.4.0"/>',
  pure: true,
  attributes: { srcFile: optional(file, 'The file to read.'), ...attributes },
  children,
  evaluate: ({ srcFile, ...input }, context) =>
    load(input, context, srcFile === undefined ? undefined : new FileResource(srcFile, context.project)),
})

export const loadresource = task({
  name: 'loadresource',
  summary: 'Sets a property to the text of a resource.',
  example: '<loadresource property="notes"><file file="NOTES.md"/></loadresource><isset property="notes"/>',
  pure: true,
  attributes,
  children,
  evaluate: (input, context) => load(input, context),
})

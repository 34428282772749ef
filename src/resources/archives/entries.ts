import { file, integer, optional, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { maybe } from '../../engine/declaring/slots.js'
import { COLLECTION, RESOURCE } from '../kinds.js'
import { archiveOf } from './source.js'

const attributes = {
  archive: optional(file, 'The archive.'),
  name: required(searchTerm(text), "The entry's whole name; a folder's ends in a slash."),
  mode: optional(integer, 'Has no effect.'),
}

const children = { resource: maybe(COLLECTION, 'The archive, in place of the attribute.') }

export const zipentry = define(RESOURCE, {
  name: 'zipentry',
  summary: 'An entry of a zip or jar file. The entry need not exist, but the archive must.',
  example: "resourcecontains(zipentry('app.jar', 'META-INF/MANIFEST.MF'), 'Main-Class')",
  exactCase: true,
  attributes: {
    ...attributes,
    zipfile: optional(file, 'The same as `archive`.'),
    encoding: optional(text, "The encoding of the entries' names; UTF-8 by default."),
  },
  positional: ['archive', 'name'],
  children,
  async evaluate({ archive, zipfile, name, encoding, resource: nested }, context) {
    const resource = await archiveOf(zipfile ?? archive, nested, context)
    const { entryNamed } = await import('./entry-resource.js')
    return entryNamed({ format: 'zip', resource, encoding }, name, context.signal)
  },
})

export const tarentry = define(RESOURCE, {
  name: 'tarentry',
  summary: 'An entry of a tar archive. The entry need not exist, but the archive must.',
  example: "json(tarentry(gzipresource(file('app.tgz')), name='package/package.json')).version == '1.4.0'",
  exactCase: true,
  attributes,
  positional: ['archive', 'name'],
  children,
  async evaluate({ archive, name, resource: nested }, context) {
    const resource = await archiveOf(archive, nested, context)
    const { entryNamed } = await import('./entry-resource.js')
    return entryNamed({ format: 'tar', resource }, name, context.signal)
  },
})

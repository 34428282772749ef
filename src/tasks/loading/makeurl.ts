import { file, flag, optional, required, text } from '../../engine/declaring/attributes.js'
import { task } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { fileset } from '../../resources/files/fileset.js'
import { path } from '../../resources/files/path.js'
import { FileResource } from '../../resources/file-resource.js'
import { GateError, NotYet } from '../../support/errors.js'

/**
 * Formats a URL as Java's `File.toURI` does: with one slash after the scheme, and a trailing slash for a
 * folder.
 */
export function fileUrl(file: string, isFolder: boolean, platform: NodeJS.Platform): string {
  const slashed =
    platform === 'win32'
      ? file.replaceAll('\\', '/').replace(/^(\/\/)?/, (share) => (share ? '////' : '/'))
      : file
  const encoded = encodeURI(slashed.normalize()).replace(/[#?]/g, encodeURIComponent)
  return `file:${encoded}${isFolder && !encoded.endsWith('/') ? '/' : ''}`
}

export const makeurl = task({
  name: 'makeurl',
  summary: 'Sets a property to the `file:` URLs of some files.',
  example: '<makeurl property="here" file="."/><matches string="${here}" pattern="^file:"/>',
  attributes: {
    property: required(text, 'The property to set.'),
    file: optional(file, 'A file or folder.'),
    separator: optional(text, 'The separator between the URLs. The default is a space.'),
    validate: optional(flag, 'Whether each file must exist.', true),
  },
  children: { filesets: many(fileset, 'More files.'), paths: many(path, 'More files and folders.') },
  async evaluate({ property, file, separator = ' ', validate, filesets, paths }, { project }) {
    const collections = [
      ...(file === undefined ? [] : [new FileResource(file, project)]),
      ...filesets,
      ...paths,
    ]
    if (collections.length === 0) throw new GateError('<makeurl> needs file, or a nested fileset or path')
    if (project.properties.has(property)) return
    const urls: string[] = []
    for (const collection of collections) {
      for (const resource of await collection.resources()) {
        const { exists, directory } = await resource.stat()
        if (validate && !exists) throw new NotYet(`${resource.label} does not exist`)
        urls.push(fileUrl(await resource.toText(), directory, project.platform))
      }
    }
    project.properties.set(property, urls.join(separator))
  },
})

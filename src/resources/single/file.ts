import { file as path, flag, long, optional, searchTerm, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { resolveFile } from '../../support/paths.js'
import { isWrittenBefore } from '../../syntax/tree.js'
import { RESOURCE } from '../kinds.js'
import { FileResource, nameFrom } from '../file-resource.js'

const IGNORED = 'Has no effect: this is read from the file.'

export const file = define(RESOURCE, {
  name: 'file',
  summary: 'A file or folder, which need not exist.',
  example: "read(file('VERSION')) != ''",
  attributes: {
    file: optional(path, 'Its path.'),
    basedir: optional(path, 'The folder that its name is relative to.'),
    name: optional(searchTerm(text), 'Its path from `basedir`, in place of `file`.'),
    exists: optional(flag, IGNORED),
    directory: optional(flag, IGNORED),
    size: optional(long, IGNORED),
    lastmodified: optional(long, IGNORED),
  },
  positional: ['file'],
  evaluate({ file, basedir, name }, { project, element }) {
    const { platform } = project
    if (file === undefined && name !== undefined)
      file = resolveFile({ basedir: basedir ?? project.basedir, platform }, name)
    if (file === undefined) throw new GateError(`${element.name} needs file`)
    if (basedir === undefined) return new FileResource(file, project)
    const relative = nameFrom(basedir, file, platform)
    // As in Ant, setting `file` discards an earlier `basedir` that does not contain the file.
    const dropsBase = relative === file && !isWrittenBefore(element, 'file', 'basedir')
    return new FileResource(file, project, dropsBase ? undefined : relative)
  },
})

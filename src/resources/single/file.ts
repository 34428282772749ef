import { file as path, optional, required } from '../../engine/attributes.js'
import { define } from '../../engine/definition.js'
import { showPath } from '../../support/paths.js'
import { RESOURCE } from '../kinds.js'
import { FileResource } from './file-resource.js'

export const file = define(RESOURCE, {
  name: 'file',
  summary: 'A file or folder, which need not exist.',
  example: "read(file('VERSION')) != ''",
  attributes: {
    file: required(path, 'Its path.'),
    basedir: optional(path, 'The folder that its name is given from.'),
  },
  positional: ['file'],
  evaluate({ file, basedir }, { project }) {
    const name = basedir === undefined ? undefined : showPath({ basedir, platform: project.platform }, file)
    return new FileResource(file, project, name)
  },
})

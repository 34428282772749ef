import { file, oneOf, optional, required } from '../../engine/attributes.js'
import { condition } from '../../engine/definition.js'
import { finding } from '../../engine/explanation.js'
import { FileResource } from '../../resources/single/file-resource.js'

export const available = condition({
  name: 'available',
  summary: 'A file or folder exists.',
  example: "available('package.json', type='file')",
  attributes: {
    file: required(file, 'The file or folder to look for.'),
    type: optional(oneOf('file', 'dir'), 'What it must be.'),
  },
  positional: ['file'],
  async evaluate({ file, type }, { project }) {
    const resource = new FileResource(file, project)
    const { exists, directory } = await resource.stat()
    if (!exists) return finding(false, `${resource.label} does not exist`)
    if (type && directory !== (type === 'dir'))
      return finding(false, `${resource.label} is not a ${type === 'dir' ? 'folder' : 'file'}`)
    return finding(true, `${resource.label} exists`)
  },
})

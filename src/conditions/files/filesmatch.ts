import { file, flag, optional, required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'

export const filesmatch = condition({
  name: 'filesmatch',
  summary: 'Two files have the same content. As in Ant, two missing files also match.',
  example: "exists('schema.json') and filesmatch('schema.json', 'build/schema.json', textfile=true)",
  noDescription: true,
  attributes: {
    file1: required(file, 'The first file.'),
    file2: required(file, 'The second file.'),
    textfile: optional(flag, 'Whether to ignore differences in line ends.', false),
  },
  positional: ['file1', 'file2'],
  async evaluate({ file1, file2, textfile }, context) {
    const { compareFiles } = await import('./compare-files.js')
    return compareFiles(file1, file2, textfile, context)
  },
})

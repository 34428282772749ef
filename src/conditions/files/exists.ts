import { required, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { finding } from '../../engine/answers/explanation.js'
import { FileResource } from '../../resources/file-resource.js'
import { GateError } from '../../support/errors.js'
import { resolveFile } from '../../support/paths.js'
import { quote } from '../../support/wording.js'

export const exists = condition({
  name: 'exists',
  insteadAsValue: 'for the content, write read(…)',
  summary: 'Whether a file or folder exists, or anything matches a pattern. Hidden files count too.',
  example: "exists('package-lock.json') and exists('dist/**/*.js')",
  attributes: {
    pattern: required(
      text,
      'A path, or an Ant pattern with `*`, `?` and `**`. `dist/**` needs something in dist.',
    ),
  },
  positional: ['pattern'],
  async evaluate({ pattern }, context) {
    const { project } = context
    // An unset variable must not pass as the base folder.
    if (pattern === '')
      throw new GateError('exists needs a path, but got an empty text', { attribute: 'pattern' })
    if (pattern.includes('\0'))
      throw new GateError('a path cannot hold a NUL character', { attribute: 'pattern' })
    if (/[*?]/.test(pattern)) {
      const { findFirst } = await import('../../resources/files/find-first.js')
      const hit = await findFirst(pattern, context)
      return finding(hit !== undefined, `${quote(pattern)} matches ${hit?.label ?? 'nothing'}`)
    }
    const file = new FileResource(resolveFile(project, pattern), project)
    const { exists, directory } = await file.stat()
    if (!exists) return finding(false, `${file.label} is not there`)
    if (!directory && /[\\/]$/.test(pattern))
      return finding(false, `${file.label} is a file, wanted a folder`)
    return finding(true, `${file.label} is a ${directory ? 'folder' : 'file'}`)
  },
})

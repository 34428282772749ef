import { required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { fileAt, matchesOf, pathOrPattern } from '../../resources/patterns/path-or-pattern.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'

export const exists = condition({
  name: 'exists',
  adviceAsValue: 'for the content, write read(…), and for the files glob(…)',
  summary: 'Whether a file or folder exists, or anything matches a pattern. Hidden files count too.',
  example: "exists('package-lock.json') and exists('dist/**/*.js')",
  attributes: {
    pattern: required(
      pathOrPattern,
      'A path, or a pattern with `*`, `?`, `**`, braces, classes and groups. `dist/**` needs something in dist.',
    ),
  },
  positional: ['pattern'],
  async evaluate({ pattern }, context) {
    // An empty path would resolve to the base folder, so an empty variable would pass.
    if (pattern === '')
      throw new GateError('exists needs a path, but got an empty text', { attribute: 'pattern' })
    const hits = await matchesOf(pattern, context, { folders: true, limit: 1 })
    if (hits) return verdict(hits.length > 0, `${quote(pattern)} matches ${hits[0]?.label ?? 'nothing'}`)
    const file = fileAt(pattern, context)
    const { exists, directory } = await file.stat()
    if (!exists) return verdict(false, `${file.label} is not there`)
    if (!directory && /[\\/]$/.test(pattern))
      return verdict(false, `${file.label} is a file, wanted a folder`)
    return verdict(true, `${file.label} is a ${directory ? 'folder' : 'file'}`)
  },
})

import { file as path, optional, required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { one } from '../../engine/declaring/slots.js'
import { FILE_SELECTOR } from '../../resources/kinds.js'
import { FileResource, nameFrom, statsOf } from '../../resources/file-resource.js'
import { doubtMissing } from '../../resources/missing.js'

export const isfileselected = condition({
  name: 'isfileselected',
  summary: 'Whether a file passes a selector. As in Ant, a missing file counts as an empty one from 1970.',
  example: "isfileselected('bin/release.sh', executable())",
  attributes: {
    file: required(path, 'The file or folder.'),
    basedir: optional(path, 'The folder that the name and depth of the file are relative to.'),
  },
  positional: ['file'],
  children: { selector: one(FILE_SELECTOR, 'The selector.') },
  async evaluate({ file: location, basedir, selector }, context) {
    const { project } = context
    const file = new FileResource(
      location,
      project,
      nameFrom(basedir ?? project.basedir, location, project.platform),
    )
    const holds = await selector(file)
    // A dangling symbolic link does not count as missing, because some selectors test the link itself.
    if (!selector.byName && !(await statsOf(file, false).catch(() => true)))
      doubtMissing(context, [file], 'it counts as an empty file from 1970')
    // These reads are only for the reason, and the verdict may not have needed them, so a failure is ignored.
    const seen = await file
      .stat()
      .then(async ({ exists }) => (exists ? ((await selector.describe?.(file)) ?? []) : ['does not exist']))
      .catch(() => [])
    const facts = seen.length > 0 ? `it ${[...new Set(seen)].join(' and ')}, ` : ''
    return verdict(
      holds,
      `${file.label} is ${holds ? '' : 'not '}selected: ${facts}wanted ${selector.wanted}`,
    )
  },
})

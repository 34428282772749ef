import { condition } from '../../engine/declaring/definition.js'
import { changeAttributes, changeNeeds } from '../../github/changes/attributes.js'

export const changed = condition({
  name: 'changed',
  adviceAsValue: 'for the files, write changedFiles(…)',
  summary: 'The pull request, push or merge group adds, changes, renames or deletes a matching file.',
  example: "changed('src/**', '!**/*.md')",
  needs: changeNeeds,
  attributes: changeAttributes,
  positional: ['patterns'],
  async evaluate(input, context) {
    const { findChanges } = await import('../../values/github/changes/find-changes.js')
    const { matching, note, links, isFixed } = await findChanges(input, context, 'any')
    return { holds: matching.length > 0, reason: note, links, final: isFixed }
  },
})

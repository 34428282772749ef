import { NUMBER } from '../../engine/model/types.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { changeAttributes, changeNeeds } from '../../github/changes/attributes.js'

export const changedLines = valueFunction({
  name: 'changedLines',
  summary:
    'How many lines the pull request, push or merge group adds and deletes in the matching files. A binary file has none, and a renamed one only those that differ.',
  example: "changedLines('!package-lock.json', '!**/*.snap') <= 500",
  gives: NUMBER,
  needs: changeNeeds,
  attributes: changeAttributes,
  positional: ['patterns'],
  async evaluate(input, context) {
    const found = await (await import('./changes/find-changes.js')).findChanges(input, context, 'lines')
    context.addNote(found)
    return found.lines
  },
})

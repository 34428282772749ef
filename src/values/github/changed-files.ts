import { listOf, TEXT } from '../../engine/model/types.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { changeAttributes, changeNeeds } from '../../github/changes/attributes.js'

export const changedFiles = valueFunction({
  name: 'changedFiles',
  summary: 'The matching files that the pull request, push or merge group changes, as a sorted list.',
  example: "count(changedFiles('migrations/**', status='added')) <= 1",
  gives: listOf(TEXT),
  needs: changeNeeds,
  attributes: changeAttributes,
  positional: ['patterns'],
  async evaluate(input, context) {
    const found = await (await import('./changes/find-changes.js')).findChanges(input, context, 'all')
    context.addNote(found)
    return found.matching.sort()
  },
})

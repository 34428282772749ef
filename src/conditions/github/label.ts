import { required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { filledText, pr, repo } from '../../github/attributes.js'

export const label = condition({
  name: 'label',
  insteadAsValue: 'for the labels, write labels()',
  summary: 'The pull request or issue has this label now, whatever it had at the time of the event.',
  example: "not label('do not merge')",
  attributes: { name: required(filledText, 'The label, in any letter case.'), pr, repo },
  positional: ['name'],
  evaluate: async (input, context) => (await import('./lookups.js')).judgeLabel(input, context),
})

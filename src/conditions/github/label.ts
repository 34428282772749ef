import { required } from '../../engine/attributes.js'
import { condition } from '../../engine/definition.js'
import { filledText, pr, repo } from './attributes.js'

export const label = condition({
  name: 'label',
  summary: 'The pull request or issue has this label now, whatever it had at the time of the event.',
  example: "not label('do not merge')",
  attributes: { name: required(filledText, 'The label, in any letter case.'), pr, repo },
  positional: ['name'],
  evaluate: async (input, context) => (await import('./lookups.js')).judgeLabel(input, context),
})

import { required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { nonEmptyList, labelNeeds, pr, repo } from '../../github/attributes.js'

export const label = condition({
  name: 'label',
  adviceAsValue: 'for the labels, write labels()',
  summary: 'The pull request or issue has one of these labels now, whatever it had at the time of the event.',
  example: "not label('wip', 'do-not-merge/*')",
  needs: labelNeeds,
  attributes: {
    name: required(
      // A label may hold a comma, so one text is split only after it has been tried whole.
      { ...nonEmptyList, parse: (value, scope) => nonEmptyList.parse([value], scope) },
      'The labels, in any letter case. `*` stands for any text.',
    ),
    pr,
    repo,
  },
  positional: ['name'],
  evaluate: async (input, context) =>
    (await import('./records/evaluate-label.js')).evaluateLabel(input, context),
})

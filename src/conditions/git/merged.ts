import { optional, required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { historyNeeds, ref, revision } from '../../github/attributes.js'

export const merged = condition({
  name: 'merged',
  summary: "The commit is in a branch's history. A squashed or rebased copy of it does not count.",
  example: "merged('main')",
  needs: historyNeeds,
  attributes: {
    branch: required(
      revision,
      "The branch. `origin`'s branch is preferred to a local one of the same name. A tag must be written as `refs/tags/NAME`.",
    ),
    ref: optional(revision, ref.summary),
  },
  positional: ['branch'],
  evaluate: async (input, context) => (await import('./judging/merged.js')).judgeMerged(input, context),
})

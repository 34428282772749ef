import { optional } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { nameList, ref, repo, revision } from '../../github/attributes.js'

export const changed = condition({
  name: 'changed',
  insteadAsValue: 'for the files, write changedFiles(…)',
  summary: 'The pull request, push or merge group adds, changes, renames or deletes a matching file.',
  example: "changed('src/**', '!**/*.md')",
  attributes: {
    patterns: optional(
      nameList,
      "Ant patterns from the repository's root. `!` before one excludes, and the last that matches decides. The default is every file.",
    ),
    base: optional(
      revision,
      "In place of the event's changes, those since the commit left this branch, tag or commit.",
    ),
    ref,
    repo,
  },
  positional: ['patterns'],
  evaluate: async (input, context) => (await import('./lookups.js')).judgeChanges(input, context),
})

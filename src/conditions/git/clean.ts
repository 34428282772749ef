import { flag, optional } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { patternList } from '../../resources/patterns/attribute.js'

export const clean = condition({
  name: 'clean',
  summary:
    'No matching file of the checkout is modified, staged, deleted or untracked. Ignored files do not count.',
  example: "clean('dist/**', 'package-lock.json')",
  needs: { checkout: {} },
  attributes: {
    patterns: optional(
      patternList,
      "Patterns relative to the working directory, or with a leading `/` to the repository's root. `!` excludes. The default is the whole checkout.",
    ),
    untracked: optional(flag, 'Whether untracked files count. A staged new file always counts.', true),
  },
  positional: ['patterns'],
  evaluate: async ({ patterns = [], untracked }, context) =>
    (await import('./judging/clean.js')).judgeClean(patterns, untracked, context),
})

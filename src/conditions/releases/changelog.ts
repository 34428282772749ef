import { optional, required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { nonEmptyText, repo } from '../../github/attributes.js'

export const changelog = condition({
  name: 'changelog',
  summary: 'A changelog has a heading for exactly this version, with text under it.',
  example: "changelog('1.4.0')",
  needs: {
    permissions: [{ permission: 'contents: read', with: 'repo' }],
    checkout: { without: ['repo', 'file'] },
  },
  attributes: {
    version: required(
      nonEmptyText,
      "The version, with or without a leading `v`; or a tag such as `app-v1.4.0` or `@team/app@1.4.0`. For a tag, another package's heading does not count.",
    ),
    file: optional(
      { ...nonEmptyText, name: 'path', names: 'file' },
      'The changelog. The default is `CHANGELOG.md`, or else a file such as `CHANGES.rst` or `NEWS`.',
    ),
    repo: { ...repo, summary: 'Reads the file from this repository on GitHub, and not from the workspace.' },
  },
  positional: ['version', 'file'],
  evaluate: async (input, context) => (await import('./changelog/find-notes.js')).findNotes(input, context),
})

import { optional } from '../../engine/declaring/attributes.js'
import { filledList, ref, repo, revision, wordList } from '../attributes.js'

export const changeAttributes = {
  patterns: optional(
    filledList,
    "Patterns from the repository's root. `!` before one excludes, and the last that matches decides. The default is every file.",
  ),
  status: optional(
    wordList('added', 'modified', 'deleted', 'renamed'),
    'Only the files that were `added`, `modified`, `deleted` or `renamed`.',
  ),
  base: optional(
    revision,
    "In place of the event's changes, those since the commit left this branch, tag or commit.",
  ),
  ref,
  repo,
}

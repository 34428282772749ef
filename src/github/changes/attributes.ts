import { type Needs, PULL_REQUEST_EVENTS } from '../../engine/declaring/needs.js'
import { optional } from '../../engine/declaring/attributes.js'
import { nonEmptyList, ref, repo, revision, wordList } from '../attributes.js'

export const changeAttributes = {
  patterns: optional(
    { ...nonEmptyList, names: 'file from root' },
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

const FINISHED = ['workflow_run', 'check_suite', 'check_run']

/** Only these events define a range of commits. */
export const eventsWithChanges: Needs['events'] = {
  on: [...PULL_REQUEST_EVENTS, 'push', 'merge_group', 'issue_comment', ...FINISHED],
  without: ['base'],
  advice: 'give it base=, such as base=previousRelease()',
}

export const changeNeeds: Needs = {
  permissions: [
    {
      permission: 'pull-requests: read',
      on: [...PULL_REQUEST_EVENTS, 'issue_comment', ...FINISHED],
      without: ['base'],
    },
    { permission: 'contents: read', on: ['push', 'merge_group', ...FINISHED], without: ['base'] },
    { permission: 'contents: read', with: 'base' },
    { permission: 'checks: read', on: ['workflow_run'], without: ['base'] },
  ],
  events: eventsWithChanges,
}

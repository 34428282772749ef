import { eventsWithChanges } from '../../github/changes/attributes.js'
import { listOf, recordOf, TEXT } from '../../engine/model/types.js'
import { flag, optional } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { historyNeeds, ref, revision } from '../../github/attributes.js'
import { MOMENT } from '../system/now.js'

export const commits = valueFunction({
  name: 'commits',
  summary:
    'The commits of the pull request, push or merge group, newest first. `author`, `email` and `date` are those of the author, and the date is in UTC.',
  example: "all(commits(merges=false), c => matches(c.subject, '^(feat|fix|docs): '))",
  needs: {
    permissions: [
      ...(historyNeeds.permissions ?? []),
      { permission: 'checks: read', on: ['workflow_run'], without: ['base'] },
    ],
    events: eventsWithChanges,
  },
  gives: listOf(
    recordOf('commit', { sha: TEXT, subject: TEXT, message: TEXT, author: TEXT, email: TEXT, date: MOMENT }),
  ),
  attributes: {
    base: optional(
      revision,
      "Lists the commits that this branch, tag or commit lacks, instead of the event's commits.",
    ),
    ref: optional(revision, ref.summary),
    merges: optional(flag, 'Whether merge commits are listed.', true),
  },
  positional: ['base'],
  evaluate: async (input, context) => (await import('./history/list-commits.js')).listCommits(input, context),
})

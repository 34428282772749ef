import type { Context } from '../../../engine/declaring/context.js'
import type { Check } from '../../../github/ci/check.js'
import { listChoices, listSome, quote } from '../../../support/wording.js'
import { isOfOwnRun } from './own-run.js'

/** These events are not about a commit. GitHub attaches their runs to the default branch's current tip. */
const UNRELATED_EVENTS = `
  branch_protection_rule check_run check_suite delete discussion discussion_comment fork gollum issue_comment
  issues label milestone page_build project project_card project_column public schedule status watch workflow_run
`
  .trim()
  .split(/\s+/)

/**
 * Raises a doubt if `checks()` without names saw only unrelated runs, since a bot's run is green even if CI never
 * started.
 */
export function doubtUnrelatedRuns(
  counted: Check[],
  titleOf: (check: Check) => string,
  context: Context,
): void {
  const isUnrelated = (check: Check): boolean =>
    UNRELATED_EVENTS.includes(check.run?.event ?? '') && !isOfOwnRun(check, context)
  if (!counted.every(isUnrelated)) return
  const events = [...new Set(counted.flatMap(({ run }) => run?.event ?? []))]
  const titles = [...new Set(counted.map(titleOf))].map(quote)
  context.doubt(
    `checks saw only ${listSome(titles)}, which ran on ${listChoices(events)} and not for this commit; name what must have run, as in checks('test'), or if that is meant, write event=${quote(events.join(', '))}`,
  )
}

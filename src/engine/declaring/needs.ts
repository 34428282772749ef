// Describes what a function needs from its workflow. `antgate check`, the reference and run-time errors use this.
import { listChoices } from '../../support/wording.js'

/** A permission, as written under a workflow's `permissions`. */
export type Permission =
  `${'actions' | 'checks' | 'contents' | 'deployments' | 'issues' | 'pull-requests' | 'statuses'}: read`

/** Limits when a need applies. In `on`, `push` means the push of a branch, and `tag` the push of a tag. */
export interface When {
  on?: readonly string[]
  /** The need applies only if the call has this attribute. */
  with?: string
  /** The need applies only if the attribute named by `with` is known to start with one of these prefixes. */
  startingWith?: readonly string[]
  /** The need applies only if the call has none of these attributes. */
  without?: readonly string[]
}

export interface Needs {
  /** `orCheckout` means that the checkout is tried first, so a checkout with history needs no token. */
  permissions?: (When & {
    permission: Permission
    /** An alternative permission that is also sufficient. */
    or?: Permission
    orCheckout?: boolean
  })[]
  /** The function reads the workspace, regardless of its arguments. */
  checkout?: When
  /** The only events on which the function works, and advice for other events. */
  events?: When & { on: readonly string[]; advice: string }
  /** The function tests the jobs that the current job needs, so the job must run even if one of them has failed. */
  failedJobs?: boolean
}

export const permissions = (...all: Permission[]): Needs => ({
  permissions: all.map((permission) => ({ permission })),
})

export const PULL_REQUEST_EVENTS = [
  'pull_request',
  'pull_request_target',
  'pull_request_review',
  'pull_request_review_comment',
]

function describeWhen({ on, with: given, startingWith, without = [] }: When): string {
  const events = on?.filter((event) => !PULL_REQUEST_EVENTS.includes(event)) ?? []
  const shown = on && events.length < on.length ? ['a pull request', ...events] : events
  return [
    on ? ` on ${listChoices(shown)}` : '',
    given ? ` with ${given}=` : '',
    startingWith ? ` starting with ${listChoices(startingWith.map((start) => `\`${start}\``))}` : '',
    without.length > 0 ? ` without ${listChoices(without.map((key) => `${key}=`))}` : '',
  ].join('')
}

/** Returns phrases such as `checks: read`, `a checkout` or `pull-requests: read on a pull request without base=`. */
export const describeNeeds = ({ permissions = [], checkout, events, failedJobs }: Needs = {}): string[] => [
  ...permissions.map(
    (need) =>
      `\`${need.permission}\`${need.or ? ` or \`${need.or}\`` : ''}${describeWhen(need)}${need.orCheckout ? ' where the checkout cannot answer' : ''}`,
  ),
  ...(checkout ? [`a checkout${describeWhen(checkout)}`] : []),
  ...(events ? [`to run${describeWhen(events)}`] : []),
  ...(failedJobs ? ['`if: always()` on its job'] : []),
]

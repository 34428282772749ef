// What a function needs of the workflow around it. `antgate check`, the reference and the errors of a run read this.
import { listChoices } from '../../support/wording.js'

/** As a workflow's `permissions` spell it. */
export type Permission =
  `${'actions' | 'checks' | 'contents' | 'deployments' | 'issues' | 'pull-requests' | 'statuses'}: read`

/** When a need holds. Among the events, `push` is that of a branch, and `tag` that of a tag. */
export interface When {
  on?: readonly string[]
  /** Only where the call gives this attribute. */
  with?: string
  /** Only where the source shows that attribute to begin with one of these. */
  startingWith?: readonly string[]
  /** Only where it gives none of these. */
  without?: readonly string[]
}

export interface Needs {
  /** `orCheckout` where the checkout answers first, so that one with its history needs no token. */
  permissions?: (When & {
    permission: Permission
    /** Another that does as well. */
    or?: Permission
    orCheckout?: boolean
  })[]
  /** It reads the workspace, whatever paths it is given. */
  checkout?: When
  /** The only events that it has an answer for, and what to write on another. */
  events?: When & { on: readonly string[]; advice: string }
  /** It judges the jobs that this one needs, so it must run when one of them has failed. */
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

/** Like `checks: read`, `a checkout` or `pull-requests: read on a pull request without base=`. */
export const describeNeeds = ({ permissions = [], checkout, events, failedJobs }: Needs = {}): string[] => [
  ...permissions.map(
    (need) =>
      `\`${need.permission}\`${need.or ? ` or \`${need.or}\`` : ''}${describeWhen(need)}${need.orCheckout ? ' where the checkout cannot answer' : ''}`,
  ),
  ...(checkout ? [`a checkout${describeWhen(checkout)}`] : []),
  ...(events ? [`to run${describeWhen(events)}`] : []),
  ...(failedJobs ? ['`if: always()` on its job'] : []),
]

import type { Run } from '../../engine/declaring/project.js'
import type { WorkflowRun } from '../api/routes.js'
import type { Since } from './attributes.js'

/** The filter on workflow runs that `event` and `since` define. */
export interface Scope {
  event?: string[]
  since?: Since
}

/** When the run's latest attempt began. */
export const startOf = (run: WorkflowRun): number => Date.parse(run.run_started_at ?? run.created_at)

export const endOf = (run: WorkflowRun): number => Math.max(Date.parse(run.updated_at), startOf(run))

export const isOwnRun = ({ id }: WorkflowRun, { env }: Run): boolean => String(id) === env.GITHUB_RUN_ID

export const fileOf = ({ path }: WorkflowRun): string => path.replace(/@.*$/, '').replace(/^.*\//, '')

const firstCallTime = (): number => Date.now()

/** The earliest start time that `since` accepts. Unlike `now()`, this time does not move during a wait. */
export function earliestOf(since: Since | undefined, { store }: Run): number {
  if (!since) return -Infinity
  const began = store.get(firstCallTime)
  const time = 'ago' in since ? began - since.ago : since.time
  // GitHub's times are whole seconds.
  return Math.floor((time > Date.now() ? time : Math.min(time, began)) / 1000) * 1000
}

export const isInScope = (run: WorkflowRun, { event, since }: Scope, evaluation: Run): boolean =>
  (event?.includes(run.event) ?? true) && startOf(run) >= earliestOf(since, evaluation)

/** Formats the scope as a suffix for `has no run`. */
export function describeScope({ event, since }: Scope, evaluation: Run): string {
  const time = since && new Date(earliestOf(since, evaluation)).toISOString().replace('.000', '')
  return `${event ? ` on ${event.join(' or ')}` : ''}${time ? ` since ${time}` : ''}`
}

/** Whether `run` is an unstarted run of this workflow, which `concurrency` may block until the current run ends. */
export function isBlockedByOwnRun(
  run: WorkflowRun,
  runs: WorkflowRun[],
  evaluation: Run,
  hasJobs: boolean,
): boolean {
  if (isOwnRun(run, evaluation) || run.status === 'completed' || run.status === 'in_progress') return false
  const own = runs.find((each) => isOwnRun(each, evaluation))
  const { GITHUB_WORKFLOW_REF: workflow = '', GITHUB_REPOSITORY: repository } = evaluation.env
  if (!own) return run.status === 'pending' && workflow.startsWith(`${repository}/${run.path}@`)
  return (
    own.workflow_id === run.workflow_id &&
    (run.status === 'pending' || (!hasJobs && startOf(run) > startOf(own)))
  )
}

const PHRASES: Record<string, string> = {
  success: 'succeeded',
  failure: 'failed',
  error: 'ended in an error',
  cancelled: 'was cancelled',
  skipped: 'was skipped',
  timed_out: 'timed out',
  action_required: 'needs action',
  startup_failure: 'failed to start',
}

/** Formats a status or conclusion as a phrase that follows a check's name. */
export const describeState = (state: string): string =>
  (Object.hasOwn(PHRASES, state) && PHRASES[state]) || `is ${state.replaceAll('_', ' ')}`

/** Only the status `completed` is final. A conclusion beside any other status is ignored. */
export function stateOf({ status, conclusion }: Pick<WorkflowRun, 'status' | 'conclusion'>): {
  isDone: boolean
  state: string
} {
  if (status === 'completed' && conclusion) return { isDone: true, state: conclusion }
  return { isDone: false, state: status === 'completed' || !status ? 'pending' : status }
}

import type { Run } from '../../engine/declaring/project.js'
import type { WorkflowRun } from '../api/routes.js'

/** When the run's latest attempt began. */
export const startOf = (run: WorkflowRun): number => Date.parse(run.run_started_at ?? run.created_at)

export const newestFirst = (a: WorkflowRun, b: WorkflowRun): number => startOf(b) - startOf(a) || b.id - a.id

export const isOwnRun = ({ id }: WorkflowRun, { env }: Run): boolean => String(id) === env.GITHUB_RUN_ID

export const fileOf = ({ path }: WorkflowRun): string => path.replace(/@.*$/, '').replace(/^.*\//, '')

export const titleOf = (run: WorkflowRun): string => run.name || fileOf(run)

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

/** A status or conclusion, worded to follow a name. */
export const phraseOf = (state: string): string =>
  (Object.hasOwn(PHRASES, state) && PHRASES[state]) || `is ${state.replaceAll('_', ' ')}`

/** Only `completed` is final, whatever conclusion stands beside another status. */
export function stateOf({ status, conclusion }: Pick<WorkflowRun, 'status' | 'conclusion'>): {
  isDone: boolean
  state: string
} {
  if (status === 'completed' && conclusion) return { isDone: true, state: conclusion }
  return { isDone: false, state: status === 'completed' || !status ? 'pending' : status }
}

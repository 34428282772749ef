// The run that antgate is a part of cannot be waited for as a whole, since it ends only after this job.
import type { Context } from '../../../engine/declaring/context.js'
import { type Check, checkRunIdOf, withoutMatrixValues } from '../../../github/ci/check.js'
import { findOwnCheckRun, listOwnJobs } from '../../../github/ci/own-job.js'
import { isOwnRun } from '../../../github/ci/runs.js'
import type { Repository } from '../../../github/repository/repository.js'
import { quote } from '../../../support/wording.js'
import { awaitsRepeat } from './history.js'

/** How long GitHub may take to queue a job after those that it needs have ended. */
const QUEUEING_MS = 4000

export const isOfOwnRun = ({ run }: Check, { project }: Context): boolean =>
  run !== undefined && isOwnRun(run, project.run)

/**
 * During a re-run, a check from an earlier attempt is awaited. In the current run, a job that the re-run has not
 * queued yet comes after this job, and is dropped.
 */
export async function inCurrentAttempts(checks: Check[], repository: Repository): Promise<Check[]> {
  const isOwn = (check: Check): boolean => isOfOwnRun(check, repository.context)
  const isAsked = checks.some((check) => awaitsRepeat(check) && isOwn(check))
  const current: unknown[] = isAsked ? (await listOwnJobs(repository)).map(checkRunIdOf) : []
  return checks.flatMap((check) => {
    if (!awaitsRepeat(check) || current.includes(check.id)) return check
    return isOwn(check) ? [] : { ...check, isDone: false, state: 'waiting for its run to be repeated' }
  })
}

/**
 * Finds the job that antgate runs in, followed by the same job in other runs, as for a push and its pull request.
 * These jobs are left out, or each would wait for the other.
 */
export async function findCallingJobs(
  checks: Check[],
  selects: (check: Check) => boolean,
  repository: Repository,
): Promise<Check[]> {
  const awaited = checks.filter(
    (check) => !check.isDone && selects(check) && (!check.run || isOfOwnRun(check, repository.context)),
  )
  const ownId = await findOwnCheckRun(
    repository,
    awaited.flatMap(({ id }) => id ?? []),
  )
  const own = checks.find(({ id }) => id !== undefined && id === ownId)
  if (!own?.run) return own ? [own] : []
  const { name, run } = own
  const isTwin = (check: Check): boolean =>
    check !== own && !check.isDone && check.name === name && check.run?.workflow_id === run.workflow_id
  return [own, ...checks.filter(isTwin)]
}

/** The assumed end time of each job, or null while the job is running. */
const jobEndTimes = (): Map<number | undefined, number | null> => new Map()

/** How much longer GitHub may still queue a job because one of these jobs has just ended. */
export function queueingMs(jobs: Check[], { project, waiting }: Context): number {
  const known = project.run.store.get(jobEndTimes)
  let latest = -Infinity
  for (const { id, isDone, endedAt } of jobs) {
    // If this wait saw the job running, the local clock is more reliable than GitHub's timestamp.
    const stated = known.has(id) ? Infinity : endedAt || (waiting ? Infinity : -Infinity)
    const time = isDone ? (known.get(id) ?? Math.min(stated, Date.now())) : null
    known.set(id, time)
    latest = Math.max(latest, time ?? -Infinity)
  }
  return latest + QUEUEING_MS - Date.now()
}

/** This is a warning and not an error, since the step may be in only one leg of the matrix. */
export function warnOfOwnMatrix(own: Check | undefined, awaited: Check[], { project }: Context): void {
  const stem = own && withoutMatrixValues(own.name)
  const isLeg = ({ run, name }: Check): boolean =>
    run?.workflow_id === own?.run?.workflow_id && name !== stem && withoutMatrixValues(name) === stem
  if (!own?.run || stem === own.name || !awaited.some(isLeg)) return
  const legs = quote(own.name.replace(/ \(.*\)/, ' (*)'))
  project.run.warn(
    `checks waits for the other legs of this job's matrix, which wait for this one if they have the same step; write ignore=${legs}, or name them if that is meant`,
  )
}

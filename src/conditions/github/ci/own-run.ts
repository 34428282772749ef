// The run that antgate is a part of cannot be waited for as a whole, since it ends only after this job.
import type { Context } from '../../../engine/declaring/context.js'
import { type Check, checkRunIdOf, stemOf } from '../../../github/ci/check.js'
import { findOwnCheckRun, listOwnJobs } from '../../../github/ci/own-job.js'
import { isOwnRun } from '../../../github/ci/runs.js'
import type { Repository } from '../../../github/repository/repository.js'
import { quote } from '../../../support/wording.js'
import { awaitsRepeat } from './history.js'

/** How long GitHub may take to queue a job after those that it needs have ended. */
const QUEUEING_MS = 4000

export const isOfOwnRun = ({ run }: Check, { project }: Context): boolean =>
  run !== undefined && isOwnRun(run, project.run)

/** What an earlier attempt left is awaited. In this run, a job that the attempt lacks so far comes after this one. */
export async function inCurrentAttempts(checks: Check[], repository: Repository): Promise<Check[]> {
  const isOwn = (check: Check): boolean => isOfOwnRun(check, repository.context)
  const isAsked = checks.some((check) => awaitsRepeat(check) && isOwn(check))
  const current: unknown[] = isAsked ? (await listOwnJobs(repository)).map(checkRunIdOf) : []
  return checks.flatMap((check) => {
    if (!awaitsRepeat(check) || current.includes(check.id)) return check
    return isOwn(check) ? [] : { ...check, isDone: false, state: 'waiting for its run to be repeated' }
  })
}

/** This job first, and then the same job in other runs, as for a push and its pull request: each would wait for the other. */
export async function findGates(
  checks: Check[],
  takes: (check: Check) => boolean,
  repository: Repository,
): Promise<Check[]> {
  const awaited = checks.filter(
    (check) => !check.isDone && takes(check) && (!check.run || isOfOwnRun(check, repository.context)),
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

/** When each job is taken to have ended; null while it is seen to run. */
const endings = (): Map<number | undefined, number | null> => new Map()

/** For how much longer a job may yet be queued because one of these has just ended. */
export function queueingMs(jobs: Check[], { project, waiting }: Context): number {
  const known = project.run.store.get(endings)
  let latest = -Infinity
  for (const { id, isDone, endedAt } of jobs) {
    // What this wait has seen is surer than a time from another machine's clock.
    const stated = known.has(id) ? Infinity : endedAt || (waiting ? Infinity : -Infinity)
    const time = isDone ? (known.get(id) ?? Math.min(stated, Date.now())) : null
    known.set(id, time)
    latest = Math.max(latest, time ?? -Infinity)
  }
  return latest + QUEUEING_MS - Date.now()
}

/** No error, since only one leg of a matrix may have the step. */
export function warnOfOwnMatrix(own: Check | undefined, awaited: Check[], { project }: Context): void {
  const stem = own && stemOf(own.name)
  const isLeg = ({ run, name }: Check): boolean =>
    run?.workflow_id === own?.run?.workflow_id && name !== stem && stemOf(name) === stem
  if (!own?.run || stem === own.name || !awaited.some(isLeg)) return
  const legs = quote(own.name.replace(/ \(.*\)/, ' (*)'))
  project.run.warn(
    `checks waits for the other legs of this job's matrix, which wait for this one if they have the same step; write ignore=${legs}, or name them if that is meant`,
  )
}

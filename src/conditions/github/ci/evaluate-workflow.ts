import type { Context } from '../../../engine/declaring/context.js'
import type { Verdict } from '../../../engine/model/explanation.js'
import { GateError } from '../../../support/errors.js'
import { quote } from '../../../support/wording.js'
import type { WorkflowRun } from '../../../github/api/routes.js'
import { type Check, readJobs } from '../../../github/ci/check.js'
import {
  describeScope,
  isBlockedByOwnRun,
  isInScope,
  isOwnRun,
  describeState,
  type Scope,
  startOf,
  stateOf,
} from '../../../github/ci/runs.js'
import { runsOfWorkflow } from '../../../github/ci/workflows.js'
import { commitOf, refuseTrialMerge, showCommit } from '../../../github/repository/event.js'
import { Repository } from '../../../github/repository/repository.js'
import {
  follows,
  HARMLESS,
  replaces,
  runAsCheck,
  type EffectiveCheck,
  findEffectiveChecks,
  withoutRepeats,
} from './history.js'

interface Wanted extends Scope {
  file: string
  ref?: string
  repo?: string
}

/** Reading the jobs of a run costs one request per run. */
const MAX_RUNS_COMPARED = 20

/** Among the runs that nothing has replaced, picks a failed run, or else an unfinished run, or else the newest. */
function decisiveRun(runs: WorkflowRun[]): WorkflowRun | undefined {
  const runsAsChecks = runs.map(runAsCheck)
  const left = runs.filter((run) => {
    if (run.conclusion === 'cancelled') return !runs.some((other) => follows(other, run))
    const earlier = runAsCheck(run)
    return !runsAsChecks.some((other) => replaces(other, earlier))
  })
  const unsuccessful = left.filter((run) => stateOf(run).state !== 'success')
  return unsuccessful.find((run) => stateOf(run).isDone) ?? unsuccessful[0] ?? left[0]
}

/** Finds a job that failed in an earlier run, and that the successful run did not repeat. */
async function findUnfixedJob(
  repository: Repository,
  newestFirst: WorkflowRun[],
): Promise<EffectiveCheck | undefined> {
  const isRed = (run: WorkflowRun | undefined): boolean =>
    run?.status === 'completed' && run.conclusion !== 'success'
  const runs = newestFirst.slice(0, newestFirst.slice(0, MAX_RUNS_COMPARED).findLastIndex(isRed) + 1)
  if (runs.length === 0) return undefined
  // A run that started in the same second may be sorted after the failed run.
  runs.push(...newestFirst.slice(runs.length, runs.length + 1))
  const jobs: Check[] = []
  for (const run of runs) jobs.push(...(await readJobs(repository, run)))
  return findEffectiveChecks({
    checks: withoutRepeats(jobs),
    runs,
    allow: HARMLESS,
    isBusy: () => false,
  }).find(({ isRun, run, state }) => !isRun && isRed(run) && !HARMLESS.includes(state))
}

export async function evaluateWorkflow(wanted: Wanted, context: Context): Promise<Verdict> {
  const { file, event } = wanted
  const evaluation = context.project.run
  const repository = await Repository.open(wanted.repo, context)
  const sha = await commitOf(repository, wanted.ref)
  const all: WorkflowRun[] = []
  const filter = { head_sha: sha, event: event?.length === 1 ? event[0] : undefined }
  for await (const run of runsOfWorkflow(repository, file, filter)) all.push(run)
  if (all.length === 0) refuseTrialMerge(repository, sha)

  const inScope = all.filter((run) => isInScope(run, wanted, evaluation))
  const others = inScope
    .filter((run) => !isOwnRun(run, evaluation) && !isBlockedByOwnRun(run, all, evaluation, true))
    .sort((a, b) => startOf(b) - startOf(a) || b.run_number - a.run_number)
  // A run that was skipped tested nothing.
  const ran = others.filter(({ conclusion }) => conclusion !== 'skipped')
  const run = decisiveRun(ran) ?? others[0]
  if (!run && inScope.length > 0)
    throw new GateError(
      `the only run of the workflow ${quote(file)} is this one, which cannot wait for itself; use checks() or jobs(), or lastGreen() for an earlier success`,
    )
  const commit = showCommit(sha)
  if (!run)
    return {
      holds: false,
      reason: `${quote(file)} has no run for ${commit}${describeScope(wanted, evaluation)}`,
    }

  const { isDone, state } = stateOf(run)
  const job = state === 'success' ? await findUnfixedJob(repository, ran) : undefined
  const holds = state === 'success' && !job
  const but = job
    ? `, but ${quote(job.name)} ${describeState(job.state)} in run ${job.run?.run_number} and has not run since`
    : ''
  return {
    holds,
    reason: `${quote(file)} ${describeState(state)} for ${commit}, in run ${run.run_number}${but}`,
    final: isDone && !holds,
    links: [run, job?.run].flatMap((each) =>
      each ? { title: `${file} #${each.run_number}`, url: each.html_url } : [],
    ),
  }
}

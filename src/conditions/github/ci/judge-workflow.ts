import type { Context } from '../../../engine/declaring/context.js'
import type { Finding } from '../../../engine/answers/explanation.js'
import { GateError } from '../../../support/errors.js'
import { quote } from '../../../support/wording.js'
import { ROUTES } from '../../../github/api/routes.js'
import { commitOf, showCommit } from '../../../github/repository/event.js'
import { Repository, unlessMissing } from '../../../github/repository/repository.js'
import { isOwnRun, newestFirst, phraseOf, stateOf, titleOf } from '../../../github/ci/runs.js'

export async function judgeWorkflow(
  { file, ref, repo }: { file: string; ref?: string; repo?: string },
  context: Context,
): Promise<Finding> {
  const repository = await Repository.open(repo, context)
  const sha = await commitOf(repository, ref)
  const subject = `workflow ${quote(file)}`
  const runs = await repository
    .list(ROUTES.runsOfWorkflow, { workflow_id: file, head_sha: sha }, subject)
    .catch(unlessMissing)
  if (!runs) throw new GateError(`${repository.name} has no ${subject}`, { attribute: 'file' })
  const [latest] = runs.filter((run) => !isOwnRun(run, context.project.run)).sort(newestFirst)
  if (!latest && runs.length > 0)
    throw new GateError(
      `the only run of the ${subject} is this one, which cannot wait for itself; use checks() or jobs()`,
    )
  if (!latest) return { holds: false, reason: `${quote(file)} has no run for ${showCommit(sha)}` }
  const { isDone, state } = stateOf(latest)
  const holds = isDone && state === 'success'
  return {
    holds,
    reason: `${quote(file)} ${phraseOf(state)} for ${showCommit(sha)}, in run ${latest.run_number}`,
    final: isDone && !holds,
    links: [{ title: `${titleOf(latest)} #${latest.run_number}`, url: latest.html_url }],
  }
}

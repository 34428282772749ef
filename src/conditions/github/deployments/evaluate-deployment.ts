import type { Verdict } from '../../../engine/model/explanation.js'
import type { Context } from '../../../engine/declaring/context.js'
import { describeState } from '../../../github/ci/runs.js'
import { type Deployment, hasBeenDeployedTo, readDeployments } from '../../../github/records/deployments.js'
import { commitOf, showCommit } from '../../../github/repository/event.js'
import { Repository } from '../../../github/repository/repository.js'
import { nearMissAmong } from '../../../support/nearest.js'
import { listSome, quote } from '../../../support/wording.js'

interface Wanted {
  environment: string
  allowInactive: boolean
  failFast: boolean
  ref?: string
  repo?: string
}

const hasFailed = ({ state }: Deployment): boolean => state === 'failure' || state === 'error'
const isOver = (each: Deployment): boolean => hasFailed(each) || ['success', 'inactive'].includes(each.state)

/**
 * A misspelt environment has no deployments either. That is only a doubt, since the first deployment creates the
 * environment.
 */
async function doubtName(wanted: string, others: string[], repository: Repository): Promise<void> {
  const meant =
    nearMissAmong(wanted, others) ??
    others.find((each) => each.toLowerCase().startsWith(wanted.toLowerCase()))
  if (meant && !(await hasBeenDeployedTo(repository, wanted)))
    repository.context.doubt(
      `nothing was ever deployed to ${quote(wanted)}, but this commit was to ${quote(meant)}; write its name as it is`,
    )
}

export async function evaluateDeployment(
  wanted: Wanted,
  context: Context,
): Promise<Verdict & { url?: string }> {
  const repository = await Repository.open(wanted.repo, context)
  const sha = await commitOf(repository, wanted.ref)
  const { deployments, others } = await readDeployments(repository, sha, wanted.environment)
  const decisive = deployments.find(hasFailed) ?? deployments.find((each) => !isOver(each)) ?? deployments[0]
  const subject = `of ${showCommit(sha)} to ${quote(decisive?.environment ?? wanted.environment)}`
  if (!decisive) {
    await doubtName(wanted.environment, others, repository)
    const but = others.length > 0 ? `; the commit has one to ${listSome(others.map(quote))}` : ''
    return { holds: false, reason: `${subject} does not exist${but}` }
  }

  const { state, lastActiveState, description, log } = decisive
  const wasReplaced = state === 'inactive' && lastActiveState === 'success'
  const holds = state === 'success' || (wasReplaced && wanted.allowInactive)
  const url = holds ? deployments.find((each) => each.url)?.url : undefined
  let stateText = describeState(state)
  if (wasReplaced)
    stateText = `succeeded, and is now inactive${holds ? '' : '; allowInactive=true accepts that'}`
  else if (!holds && description) stateText += `: ${quote(description)}`
  return {
    holds,
    reason: `${subject} ${stateText}`,
    final: !holds && wanted.failFast && isOver(decisive),
    links: [
      ...(url ? [{ title: decisive.environment, url }] : []),
      ...(log && log !== url ? [{ title: 'Log of the deployment', url: log }] : []),
    ],
    url,
  }
}

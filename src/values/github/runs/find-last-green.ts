import type { ReasonNote } from '../../../engine/model/explanation.js'
import type { Context } from '../../../engine/declaring/context.js'
import { runsOfWorkflow } from '../../../github/ci/workflows.js'
import {
  baseBranchOfPull,
  defaultBranch,
  eventOf,
  isForPull,
  showCommit,
  suiteOf,
} from '../../../github/repository/event.js'
import { Repository } from '../../../github/repository/repository.js'
import { listChoices, quote } from '../../../support/wording.js'

interface Wanted {
  workflow: string
  branch?: string
  event?: string[]
  repo?: string
}

async function branchOfEvent(repository: Repository): Promise<string | null | undefined> {
  if (!repository.isCurrent) return undefined
  const event = eventOf(repository)
  const suite = suiteOf(event)
  if (suite?.event && !isForPull(suite.event)) return suite.head_branch
  const { GITHUB_REF: ref } = repository.context.project.run.env
  const branch = ref?.startsWith('refs/heads/') ? ref : undefined
  return (await baseBranchOfPull(repository)) ?? event.merge_group?.base_ref ?? branch
}

export async function findLastGreen(
  wanted: Wanted,
  context: Context,
): Promise<ReasonNote & { sha?: string }> {
  const { workflow, event } = wanted
  const repository = await Repository.open(wanted.repo, context)
  const candidates = wanted.branch
    ? [wanted.branch]
    : [await branchOfEvent(repository), await defaultBranch(repository)]
  const branches = new Set(candidates.flatMap((each) => each?.replace(/^refs\/heads\//, '') ?? []))
  for (const branch of branches) {
    for await (const run of runsOfWorkflow(repository, workflow, { branch, status: 'success' })) {
      // GitHub lists a pull request's run under its head branch, which in a fork may have any name.
      if (run.conclusion !== 'success' || !(event?.includes(run.event) ?? !isForPull(run.event))) continue
      return {
        sha: run.head_sha,
        note: `${quote(workflow)} last succeeded on ${quote(branch)} for ${showCommit(run.head_sha)}`,
        links: [{ title: `${workflow} #${run.run_number}`, url: run.html_url }],
      }
    }
  }
  return { note: `${quote(workflow)} has not succeeded on ${listChoices([...branches].map(quote))}` }
}

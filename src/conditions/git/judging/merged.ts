import { type Verdict, verdict } from '../../../engine/model/explanation.js'
import type { Context } from '../../../engine/declaring/context.js'
import type { Checkout } from '../../../git/checkout.js'
import { isAncestor } from '../../../git/history.js'
import { fetchIsAncestor } from '../../../github/records/commits.js'
import { eventOf, showCommit } from '../../../github/repository/event.js'
import type { Repository } from '../../../github/repository/repository.js'
import { commitIn, Sources } from '../../../github/repository/sources.js'
import { GateError } from '../../../support/errors.js'

export async function judgeMerged(
  { branch, ref }: { branch: string; ref?: string },
  context: Context,
): Promise<Verdict> {
  const sources = await Sources.open(context)
  const ofRun = await sources.repositoryOfRun()
  const pull = ofRun && ref === undefined ? eventOf(ofRun).pull_request : undefined
  // For a merged pull request, test the commit that the merge created, since a squash creates a new one.
  const commit = await sources.subject((pull?.merged && pull.merge_commit_sha) || ref)
  const shown =
    ref === undefined || ref === commit ? showCommit(commit) : `${showCommit(ref)} (${showCommit(commit)})`
  const toVerdict = (holds: boolean, where: string): Verdict =>
    verdict(holds, `commit ${shown} is ${holds ? '' : 'not '}in ${where}`)

  const isIn = async (checkout: Checkout, tip: string): Promise<boolean> =>
    isAncestor(checkout, await commitIn(checkout, commit), await commitIn(checkout, tip))
  const askGitHub = async (repository: Repository): Promise<Verdict> => {
    const tip = await sources.findOnGitHub(repository, branch, 'branch')
    const holds = await sources.byId(
      (checkout) => isIn(checkout, tip),
      () => fetchIsAncestor(repository, commit, tip),
    )
    return toVerdict(holds, `${showCommit(branch)} on GitHub`)
  }
  return sources.ask(
    `whether ${shown} is in ${showCommit(branch)}`,
    async (checkout) => {
      const { id, name } = await sources.findIn(checkout, branch, 'branch')
      const local = toVerdict(await isIn(checkout, id), showCommit(name))
      if (local.holds || !context.waiting || !context.project.run.github.token) return local
      // The checkout is never fetched, so only GitHub's API can see a merge that happens during a wait.
      return sources
        .repository()
        .then(askGitHub)
        .catch((error: unknown) => {
          if (!(error instanceof GateError)) throw error
          return verdict(false, `${local.reason}, and GitHub was no help: ${error.message}`)
        })
    },
    askGitHub,
  )
}

import type { ReasonNote } from '../../../engine/model/explanation.js'
import type { Context } from '../../../engine/declaring/context.js'
import type { Release } from '../../../github/api/routes.js'
import { findLatestRelease, findReleaseBesides, linkTo } from '../../../github/records/releases.js'
import { commitOf, showCommit } from '../../../github/repository/event.js'
import { Repository } from '../../../github/repository/repository.js'
import { quote } from '../../../support/wording.js'

type Found = ReasonNote & { tag?: string }

const found = (release: Release, which: string): Found => ({
  tag: release.tag_name,
  note: `the ${which} release is ${quote(release.tag_name)}`,
  links: [linkTo(release)],
})

export async function readLatestRelease({ repo }: { repo?: string }, context: Context): Promise<Found> {
  const repository = await Repository.open(repo, context)
  const latest = await findLatestRelease(repository)
  return latest ? found(latest, 'latest') : { note: `${repository.name} has no full release yet` }
}

export async function readPreviousRelease(
  { ref, repo }: { ref?: string; repo?: string },
  context: Context,
): Promise<Found> {
  const repository = await Repository.open(repo, context)
  const sha = await commitOf(repository, ref)
  const previous = await findReleaseBesides(repository, sha)
  return previous
    ? found(previous, 'previous')
    : { note: `${repository.name} has no full release of another commit than ${showCommit(sha)}` }
}

import { triedRef } from '../../git/trial.js'
import { type Comparison, ROUTES } from '../api/routes.js'
import { showCommit } from '../repository/event.js'
import { type Repository, Unsupported, unlessMissing } from '../repository/repository.js'

export const shortTagName = (name: string): string => name.replace(/^refs\/tags\//, '')

export async function hasTag(repository: Repository, tag: string): Promise<boolean> {
  if (repository.isCurrent && triedRef(repository.context.project.run.env) === `refs/tags/${tag}`) return true
  const found = await repository
    .get(ROUTES.gitRef, { ref: `tags/${tag}` }, 'such tag')
    .catch((error: unknown) => {
      if (!(error instanceof Unsupported && repository.isGitea)) throw error
      return repository.get(ROUTES.giteaTags, { tag }, 'such tag')
    })
    .catch(unlessMissing)
  return [found].flat().some((each) => each?.ref === `refs/tags/${tag}`)
}

/** The first page has all the files that GitHub lists. Further pages have only commits, which are not needed here. */
export const compare = (repository: Repository, base: string, head: string): Promise<Comparison> =>
  repository.get(
    ROUTES.comparison,
    { basehead: `${base}...${head}`, per_page: 1 },
    `${showCommit(base)} and ${showCommit(head)} with a common history`,
  )

import type { Link } from '../../engine/model/explanation.js'
import { type Release, ROUTES } from '../api/routes.js'
import { commitOf } from '../repository/event.js'
import { type Repository, unlessMissing } from '../repository/repository.js'

export const linkTo = ({ tag_name, html_url }: Release): Link => ({
  title: `Release ${tag_name}`,
  url: html_url,
})

/** Returns undefined if GitHub does not report the token's rights. A workflow's token has all `permissions` false. */
export async function tokenSeesDrafts(
  repository: Repository,
  releases: Release[],
): Promise<boolean | undefined> {
  if (releases.some(({ draft }) => draft)) return true
  if (!repository.context.project.run.github.token) return false
  const { permissions } = await repository.details()
  return permissions?.pull ? permissions.push : undefined
}

export const findLatestRelease = (repository: Repository): Promise<Release | undefined> =>
  repository.get(ROUTES.latestRelease, {}, 'release').catch(unlessMissing)

/** Finds the most recently published full release whose tag is not on this commit. */
export async function findReleaseBesides(repository: Repository, sha: string): Promise<Release | undefined> {
  const timeOf = ({ published_at }: Release): number => Date.parse(published_at ?? '') || 0
  for await (const { items } of repository.pages(ROUTES.releases, {}, 'releases')) {
    const full = items.filter(({ draft, prerelease }) => !draft && !prerelease)
    for (const release of full.sort((a, b) => timeOf(b) - timeOf(a)))
      if ((await commitOf(repository, release.tag_name)) !== sha) return release
  }
  return undefined
}

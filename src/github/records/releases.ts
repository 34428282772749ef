import type { Link } from '../../engine/model/explanation.js'
import { type Release, ROUTES } from '../api/routes.js'
import { commitOf } from '../repository/event.js'
import { type Repository, unlessMissing } from '../repository/repository.js'

export const linkTo = ({ tag_name, html_url }: Release): Link => ({
  title: `Release ${tag_name}`,
  url: html_url,
})

/** Undefined where GitHub does not say, as for a workflow's token, whose `permissions` are all false. */
export async function seesDrafts(repository: Repository, releases: Release[]): Promise<boolean | undefined> {
  if (releases.some(({ draft }) => draft)) return true
  if (!repository.context.project.run.github.token) return false
  const { permissions } = await repository.details()
  return permissions?.pull ? permissions.push : undefined
}

export const findLatestRelease = (repository: Repository): Promise<Release | undefined> =>
  repository.get(ROUTES.latestRelease, {}, 'release').catch(unlessMissing)

/** The full release that was published last, of those whose tag is not on this commit. */
export async function findReleaseBesides(repository: Repository, sha: string): Promise<Release | undefined> {
  const timeOf = ({ published_at }: Release): number => Date.parse(published_at ?? '') || 0
  for await (const { items } of repository.pages(ROUTES.releases, {}, 'releases')) {
    const full = items.filter(({ draft, prerelease }) => !draft && !prerelease)
    for (const release of full.sort((a, b) => timeOf(b) - timeOf(a)))
      if ((await commitOf(repository, release.tag_name)) !== sha) return release
  }
  return undefined
}

import type { Context } from '../../engine/declaring/context.js'
import type { Citation, Finding, Link } from '../../engine/answers/explanation.js'
import { compileWildcards } from '../../java/ant-pattern/pattern.js'
import { GateError } from '../../support/errors.js'
import { listSome, quote } from '../../support/wording.js'
import { type Release, ROUTES } from '../api/routes.js'
import { Repository, unlessMissing } from '../repository/repository.js'
import { shortTagName } from './refs.js'

interface Wanted {
  tag: string
  draft?: boolean
  prerelease?: boolean
  asset?: string[]
  repo?: string
}

const DRAFT_PERMISSION = "GitHub shows drafts only to a token with the permission 'contents: write'"

const linkTo = ({ tag_name, html_url }: Release): Link => ({ title: `Release ${tag_name}`, url: html_url })

/** How a release falls short, if it does. */
function shortfall(release: Release, { draft, prerelease, asset = [] }: Wanted): string | undefined {
  if (draft !== undefined && draft !== release.draft) return draft ? 'wanted a draft' : 'wanted it published'
  if (prerelease !== undefined && prerelease !== release.prerelease)
    return prerelease ? 'wanted a pre-release' : 'wanted a full release'
  const uploaded = release.assets.filter(({ state }) => state === 'uploaded').map(({ name }) => name)
  const missing = asset.filter((pattern) => !uploaded.some(compileWildcards(pattern)))
  if (missing.length === 0) return undefined
  return `but lacks the asset ${listSome(missing.map(quote))}; it has ${listSome(uploaded.map(quote)) || 'none'}`
}

function judge(release: Release, wanted: Wanted): Finding {
  const state = `${release.draft ? 'a draft' : 'published'}${release.prerelease ? ' as a pre-release' : ''}`
  const problem = shortfall(release, wanted)
  const assets = wanted.asset && `with ${listSome(wanted.asset.map(quote))}`
  const parts = [`${quote(release.tag_name)} is ${state}`, problem ?? assets]
  return { holds: !problem, reason: parts.filter(Boolean).join(', '), links: [linkTo(release)] }
}

/** Undefined where GitHub does not say, as for a workflow's token, whose `permissions` are all false. */
async function seesDrafts(repository: Repository, releases: Release[]): Promise<boolean | undefined> {
  if (releases.some(({ draft }) => draft)) return true
  if (!repository.context.project.run.github.token) return false
  const { permissions } = await repository.details()
  return permissions?.pull ? permissions.push : undefined
}

export async function judgeRelease(wanted: Wanted, context: Context): Promise<Finding> {
  if (wanted.asset?.length === 0)
    throw new GateError('release asset: it is empty; is a variable not set?', { attribute: 'asset' })
  const repository = await Repository.open(wanted.repo, context)
  const tag = shortTagName(wanted.tag)
  const published = await repository.get(ROUTES.releaseByTag, { tag }, 'such release').catch(unlessMissing)
  if (published && !wanted.draft) return judge(published, wanted)

  // A draft is found only in the list, and several may name one tag.
  const releases = await repository.list(ROUTES.releases, {}, 'releases')
  const findings = releases.filter(({ tag_name }) => tag_name === tag).map((each) => judge(each, wanted))
  const best = findings.find(({ holds }) => holds) ?? findings[0]
  if (best?.holds) return best
  const isSighted = wanted.draft === false || (await seesDrafts(repository, releases))
  if (wanted.draft && isSighted === false)
    throw new GateError(`a draft cannot be looked for: ${DRAFT_PERMISSION}`)
  const caveat = isSighted ? '' : ` (${DRAFT_PERMISSION})`
  return (
    best ?? { holds: false, reason: `${quote(tag)} is not among the releases of ${repository.name}${caveat}` }
  )
}

export async function findLatestRelease(
  { repo }: { repo?: string },
  context: Context,
): Promise<Citation & { tag: string }> {
  const repository = await Repository.open(repo, context)
  const latest = await repository.get(ROUTES.latestRelease, {}, 'release').catch(unlessMissing)
  if (!latest) return { tag: '', note: `${repository.name} has no full release yet` }
  return {
    tag: latest.tag_name,
    note: `the latest release is ${quote(latest.tag_name)}`,
    links: [linkTo(latest)],
  }
}

import type { Context } from '../../../engine/declaring/context.js'
import type { Verdict } from '../../../engine/model/explanation.js'
import { type Release, ROUTES } from '../../../github/api/routes.js'
import { shortTagName } from '../../../github/records/refs.js'
import { linkTo, tokenSeesDrafts } from '../../../github/records/releases.js'
import { Repository, unlessMissing } from '../../../github/repository/repository.js'
import { compileWildcards } from '../../../java/ant-pattern/pattern.js'
import { GateError } from '../../../support/errors.js'
import { listSome, quote } from '../../../support/wording.js'
import { doubtLetterCase } from './letter-case.js'

interface Wanted {
  tag: string
  draft?: boolean
  prerelease?: boolean
  asset?: string[]
  repo?: string
}

const DRAFT_PERMISSION = "GitHub shows drafts only to a token with the permission 'contents: write'"

/** Describes how a release differs from what is wanted, or returns undefined if it matches. */
function describeMismatch(release: Release, { draft, prerelease, asset = [] }: Wanted): string | undefined {
  if (draft !== undefined && draft !== release.draft) return draft ? 'wanted a draft' : 'wanted it published'
  if (prerelease !== undefined && prerelease !== release.prerelease)
    return prerelease ? 'wanted a pre-release' : 'wanted a full release'
  // Gitea lists an asset only after the upload is complete, and gives it no state.
  const uploaded = release.assets
    .filter(({ state }) => (state ?? 'uploaded') === 'uploaded')
    .map(({ name }) => name)
  const missing = asset.filter((pattern) => !uploaded.some(compileWildcards(pattern)))
  if (missing.length === 0) return undefined
  return `but lacks the asset ${listSome(missing.map(quote))}; it has ${listSome(uploaded.map(quote)) || 'none'}`
}

function toVerdict(release: Release, wanted: Wanted): Verdict {
  const state = `${release.draft ? 'a draft' : 'published'}${release.prerelease ? ' as a pre-release' : ''}`
  const mismatch = describeMismatch(release, wanted)
  const assets = wanted.asset && `with ${listSome(wanted.asset.map(quote))}`
  const parts = [`${quote(release.tag_name)} is ${state}`, mismatch ?? assets]
  return { holds: !mismatch, reason: parts.filter(Boolean).join(', '), links: [linkTo(release)] }
}

export async function evaluateRelease(wanted: Wanted, context: Context): Promise<Verdict> {
  const repository = await Repository.open(wanted.repo, context)
  const tag = shortTagName(wanted.tag)
  const published = await repository.get(ROUTES.releaseByTag, { tag }, 'such release').catch(unlessMissing)
  if (published && !wanted.draft) return toVerdict(published, wanted)

  // A draft appears only in the list of releases, and several drafts may have the same tag.
  const releases = await repository.list(ROUTES.releases, {}, 'releases')
  const verdicts = releases.filter(({ tag_name }) => tag_name === tag).map((each) => toVerdict(each, wanted))
  const best = verdicts.find(({ holds }) => holds) ?? verdicts[0]
  if (best?.holds) return best
  if (!best)
    doubtLetterCase(
      tag,
      releases.map(({ tag_name }) => tag_name),
      context,
    )
  const canSeeDrafts = wanted.draft === false || (await tokenSeesDrafts(repository, releases))
  if (wanted.draft && canSeeDrafts === false)
    throw new GateError(`a draft cannot be looked for: ${DRAFT_PERMISSION}`)
  // For a workflow's own token, GitHub does not report whether drafts are visible. That case raises no doubt, since
  // users would ignore a warning at every release.
  if (canSeeDrafts === false)
    context.doubt(
      `there may be a draft of ${quote(tag)}, since ${DRAFT_PERMISSION}; to ask only about a published release, write draft=false`,
    )
  const caveat = canSeeDrafts ? '' : ` (${DRAFT_PERMISSION})`
  return (
    best ?? { holds: false, reason: `${quote(tag)} is not among the releases of ${repository.name}${caveat}` }
  )
}

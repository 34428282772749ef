import type { Context } from '../../../engine/declaring/context.js'
import type { Verdict } from '../../../engine/model/explanation.js'
import { type Release, ROUTES } from '../../../github/api/routes.js'
import { shortTagName } from '../../../github/records/refs.js'
import { linkTo, seesDrafts } from '../../../github/records/releases.js'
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

/** How a release falls short, if it does. */
function shortfall(release: Release, { draft, prerelease, asset = [] }: Wanted): string | undefined {
  if (draft !== undefined && draft !== release.draft) return draft ? 'wanted a draft' : 'wanted it published'
  if (prerelease !== undefined && prerelease !== release.prerelease)
    return prerelease ? 'wanted a pre-release' : 'wanted a full release'
  // Gitea lists an asset only once it is whole, and gives it no state.
  const uploaded = release.assets
    .filter(({ state }) => (state ?? 'uploaded') === 'uploaded')
    .map(({ name }) => name)
  const missing = asset.filter((pattern) => !uploaded.some(compileWildcards(pattern)))
  if (missing.length === 0) return undefined
  return `but lacks the asset ${listSome(missing.map(quote))}; it has ${listSome(uploaded.map(quote)) || 'none'}`
}

function judge(release: Release, wanted: Wanted): Verdict {
  const state = `${release.draft ? 'a draft' : 'published'}${release.prerelease ? ' as a pre-release' : ''}`
  const problem = shortfall(release, wanted)
  const assets = wanted.asset && `with ${listSome(wanted.asset.map(quote))}`
  const parts = [`${quote(release.tag_name)} is ${state}`, problem ?? assets]
  return { holds: !problem, reason: parts.filter(Boolean).join(', '), links: [linkTo(release)] }
}

export async function judgeRelease(wanted: Wanted, context: Context): Promise<Verdict> {
  const repository = await Repository.open(wanted.repo, context)
  const tag = shortTagName(wanted.tag)
  const published = await repository.get(ROUTES.releaseByTag, { tag }, 'such release').catch(unlessMissing)
  if (published && !wanted.draft) return judge(published, wanted)

  // A draft is found only in the list, and several may name one tag.
  const releases = await repository.list(ROUTES.releases, {}, 'releases')
  const findings = releases.filter(({ tag_name }) => tag_name === tag).map((each) => judge(each, wanted))
  const best = findings.find(({ holds }) => holds) ?? findings[0]
  if (best?.holds) return best
  if (!best)
    doubtLetterCase(
      tag,
      releases.map(({ tag_name }) => tag_name),
      context,
    )
  const isSighted = wanted.draft === false || (await seesDrafts(repository, releases))
  if (wanted.draft && isSighted === false)
    throw new GateError(`a draft cannot be looked for: ${DRAFT_PERMISSION}`)
  // Of a workflow's own token GitHub does not say, and a warning at every release would go unread.
  if (isSighted === false)
    context.doubt(
      `there may be a draft of ${quote(tag)}, since ${DRAFT_PERMISSION}; to ask only about a published release, write draft=false`,
    )
  const caveat = isSighted ? '' : ` (${DRAFT_PERMISSION})`
  return (
    best ?? { holds: false, reason: `${quote(tag)} is not among the releases of ${repository.name}${caveat}` }
  )
}

import type { ReasonNote } from '../../../engine/model/explanation.js'
import type { Context } from '../../../engine/declaring/context.js'
import { shortTagName } from '../../../github/records/refs.js'
import { Sources } from '../../../github/repository/sources.js'
import { compileFilter } from '../../../resources/patterns/filter.js'
import { GateError } from '../../../support/errors.js'
import { listSome, plural, quote } from '../../../support/wording.js'
import { compareTags, compareVersions, readTag } from '../../versions/tags.js'

interface Wanted {
  pattern?: string[]
  except?: string
  before?: string
  prerelease: boolean
}

export async function findLatestTag(
  { pattern: patterns = [], except = '', before, prerelease }: Wanted,
  context: Context,
): Promise<ReasonNote & { tag?: string }> {
  const limit = before === undefined ? undefined : readTag(before)
  if (before !== undefined && !limit)
    throw new GateError(`${quote(before)} holds no version`, { attribute: 'before' })
  const matches = await compileFilter(patterns.map(shortTagName), context)
  const names = await (await Sources.open(context)).tags('the latest tag')
  const tags = names
    .filter((name) => matches(name) && name !== shortTagName(except))
    .flatMap((name) => readTag(name) ?? [])
    .filter((tag) => (prerelease || tag.prerelease === '') && (!limit || compareVersions(tag, limit) < 0))
    .sort(compareTags)
  const latest = tags.at(-1)
  if (!latest) {
    const seen = `none of ${plural(names.length, 'tag')} is such a version: ${listSome(names.map(quote), 3)}`
    return { note: names.length > 0 ? seen : 'there are no tags' }
  }

  const otherSeries = tags.findLast(({ prefix }) => prefix !== latest.prefix)
  const namesSeveral =
    patterns.filter((each) => !each.startsWith('!')).length > 1 || /[{|]/.test(patterns.join())
  if (otherSeries && !namesSeveral)
    context.doubt(
      `${quote(latest.name)} and ${quote(otherSeries.name)} are of different series; give a pattern for one, or one for each`,
    )
  const isOwn = context.project.run.env.GITHUB_REF === `refs/tags/${latest.name}`
  const hint = isOwn ? ", this run's own, which except=github.ref_name would leave out" : ''
  return {
    tag: latest.name,
    note: `the latest of ${plural(tags.length, 'tag')} is ${quote(latest.name)}${hint}`,
  }
}

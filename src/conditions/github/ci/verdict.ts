import type { Context } from '../../../engine/declaring/context.js'
import type { Verdict, Link } from '../../../engine/model/explanation.js'
import { describeState } from '../../../github/ci/runs.js'
import { listSome, plural, quote } from '../../../support/wording.js'
import type { EffectiveCheck } from './history.js'

export interface Requirements {
  allow: string[]
  min: number
  failFast: boolean
}

interface Found {
  /** The selected checks, and the runs that are listed in place of checks that they do not show. */
  items: EffectiveCheck[]
  absences: string[]
  /** The number of items that count towards `min`. */
  count: number
  where: string
}

const MAX_LINKS = 20

function describeCheck(check: EffectiveCheck, titleOf: (check: EffectiveCheck) => string): string {
  const { isRun, state, blocker } = check
  const cause = blocker ? ` while ${describeCheck(blocker, titleOf)}` : ''
  return `${isRun ? 'the workflow ' : ''}${quote(titleOf(check))} ${describeState(state)}${cause}`
}

/** Builds the verdict on a commit's checks. */
export function toVerdict(
  { items, absences, count, where }: Found,
  { allow, min, failFast }: Requirements,
  titleOf: (check: EffectiveCheck) => string,
  context: Context,
): Verdict {
  const linksTo = (checks: EffectiveCheck[]): Link[] =>
    checks
      .flatMap((check) => (check.url ? [{ title: titleOf(check), url: check.url }] : []))
      .slice(0, MAX_LINKS)
  const total = items.filter(({ isRun }) => !isRun).length
  const failed = items.filter(({ isDone, state, blocker }) => isDone && (blocker ?? !allow.includes(state)))
  failed.sort((a, b) => Number(Boolean(a.blocker)) - Number(Boolean(b.blocker)))
  const open = [...failed, ...items.filter(({ isDone }) => !isDone)]
  const reasons = [...open.map((check) => describeCheck(check, titleOf)), ...absences]
  if (reasons.length > 0) {
    const green = total - open.filter(({ isRun }) => !isRun).length
    const reason = `${where}: ${listSome(reasons)} (${green} of ${total} green)`
    return { holds: false, reason, final: failFast && failed.length > 0, links: linksTo(open) }
  }
  const links = linksTo(items)
  if (count < min) {
    const found = `found ${plural(count, 'check')}${count < total ? ' that ran' : ''}`
    if (count === 0)
      context.doubt(`checks ${found} ${where}, which says nothing of a failure; to ask for one, write min=0`)
    return { holds: false, reason: `${where}: ${found}, wanted at least ${min}`, links }
  }
  const names = listSome(items.map((check) => quote(titleOf(check))))
  const seen = total > 1 ? `all ${total} are green: ${names}` : `${names} is green`
  const skipped = items.filter(({ state }) => state === 'skipped').map((check) => quote(titleOf(check)))
  const but = skipped.length > 0 ? ` (skipped: ${listSome(skipped)}; allow='success' refuses that)` : ''
  return {
    holds: true,
    reason: `${where}: ${total > 0 ? seen + but : 'there are none, which min=0 allows'}`,
    links,
  }
}

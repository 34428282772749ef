import { formatDuration } from '../support/duration.js'
import { plural } from '../support/wording.js'
import { inertHtml } from './inert.js'
import { describeLocation, excerptLines, markOf, treeLines } from './log.js'
import { blocks } from './report.js'
import type { CheckReport, Explanation, Link, Report } from './types.js'

/** GitHub drops a summary of more than 1 MiB; this leaves room for the heading and the notes. */
const BUDGET_BYTES = 900_000
const MOST_LINKS = 6
const ICONS = { true: '✅', false: '❌', error: '🛑', advisory: '⚠️', skipped: '' }

function heading({ result, checks }: Report): string {
  const failed = checks.filter(blocks).length
  const unmet = checks.filter((check) => markOf(check) === 'advisory').length
  const advice = unmet > 0 ? `, with ${plural(unmet, 'warning')}` : ''
  if (result === 'true') return `${ICONS.true} Passed${advice}`
  const count = failed > 0 && checks.length > 1 ? `: ${failed} of ${checks.length} checks` : ''
  return result === 'error' ? `${ICONS.error} Error` : `${ICONS.false} Failed${count}${advice}`
}

const linksIn = ({ links = [], children = [] }: Explanation): Link[] => [
  ...links,
  ...children.flatMap(linksIn),
]

function linkList({ explanation }: CheckReport): string {
  const links = (explanation ? linksIn(explanation) : []).filter(({ url }) =>
    /^https?:\/\/[^\s"<>\\]+$/.test(url),
  )
  const anchors = [
    ...new Set(links.map(({ title, url }) => `<a href="${inertHtml(url)}">${inertHtml(title)}</a>`)),
  ]
  const rest = anchors.length > MOST_LINKS ? [`${anchors.length - MOST_LINKS} more`] : []
  return anchors.length > 0 ? `<br>${[...anchors.slice(0, MOST_LINKS), ...rest].join(' · ')}` : ''
}

function row(check: CheckReport): string {
  const name = `<b>${inertHtml(check.name)}</b>${check.advisory ? ' <i>(advisory)</i>' : ''}`
  const note = check.note ? `<br><i>${check.note}</i>` : ''
  return `<tr><td>${ICONS[markOf(check)]}</td><td>${name}</td><td>${inertHtml(check.reason)}${note}${linkList(check)}</td></tr>`
}

/** As many lines as fit. */
function within(lines: string[], budget: number): string[] {
  let left = budget
  const over = lines.findIndex((line) => (left -= Buffer.byteLength(line) + 1) < 0)
  return over < 0 ? lines : lines.slice(0, over)
}

function table({ checks }: Report): string[] {
  if (checks.length === 0) return []
  let rows = checks.map(row)
  const budget = BUDGET_BYTES / 2
  if (within(rows, budget).length < rows.length) {
    const [passed, others] = [true, false].map((wanted) =>
      checks.filter(({ result }) => (result === 'true') === wanted),
    )
    rows = within([...(others ?? []), ...(passed ?? [])].map(row), budget)
  }
  const cut =
    rows.length < checks.length
      ? [`<p>Cut to fit: ${checks.length - rows.length} more checks are in the log.</p>`]
      : []
  return [
    '<table>',
    '<tr><th></th><th align="left">Check</th><th align="left">Reason</th></tr>',
    ...rows,
    '</table>',
    ...cut,
  ]
}

function details({ checks }: Report): string[] {
  const lines = treeLines(
    checks.filter(({ result, explanation }) => result !== 'true' && explanation?.children),
  ).map(inertHtml)
  if (lines.length === 0) return []
  const kept = within(lines, BUDGET_BYTES / 2)
  const cut = kept.length < lines.length ? ['… cut to fit; the rest is in the log'] : []
  return [`<details><summary>What was seen</summary><pre>${[...kept, ...cut].join('\n')}</pre></details>`]
}

function problem({ error }: Report): string[] {
  if (!error) return []
  const place = error.location ? ` (${describeLocation(error.location)})` : ''
  const excerpt = excerptLines(error).map(inertHtml)
  return [
    `<p>${inertHtml(error.message + place)}</p>`,
    ...(excerpt.length > 0 ? [`<pre>${excerpt.join('\n')}</pre>`] : []),
  ]
}

/** The job summary. All but the heading is one block of HTML without a blank line, where Markdown has no effect. */
export function summaryOf(report: Report): string {
  const footer = `<sub>antgate · ${formatDuration(report.elapsedMs)}</sub>`
  const body = ['<div>', ...table(report), ...problem(report), ...details(report), footer, '</div>']
  return `### ${heading(report)}\n\n${body.join('\n')}\n\n`
}

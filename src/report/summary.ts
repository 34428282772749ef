import { formatDuration } from '../support/duration.js'
import { listSome, plural } from '../support/wording.js'
import { escapeHtml } from './escape.js'
import { takeWhileFits } from './take-while-fits.js'
import { excerptLines, markOf, notesOf, treeLines } from './log.js'
import type { CheckReport, Explanation, Link, Report } from './types.js'
import { preventsPass, describeLocation, nonErrorDoubts, doubtSentence, doubtWarnings } from './sentences.js'

/** GitHub drops a summary of more than 1 MiB; this leaves room for the heading and the notes. */
const BUDGET_BYTES = 900_000
const MAX_LINKS = 6
const MAX_VALUES = 20
const ICONS = { true: '✅', false: '❌', error: '🛑', advisory: '⚠️', doubt: '❓', skipped: '', value: '' }

function heading({ result, checks: entries }: Report): string {
  if (result === 'error') return `${ICONS.error} Error`
  const checks = entries.filter(({ isValue }) => !isValue)
  const failed = checks.filter(preventsPass).length
  const counts = Object.entries({
    warning: checks.filter((check) => markOf(check) === 'advisory').length,
    doubt: doubtWarnings(entries).size,
  }).flatMap(([noun, count]) => (count > 0 ? plural(count, noun) : []))
  const advice = counts.length > 0 ? `, with ${counts.join(' and ')}` : ''
  if (result === 'true') return `${ICONS.true} Passed${advice}`
  const count = failed > 0 && checks.length > 1 ? `: ${failed} of ${checks.length} checks` : ''
  return `${ICONS.false} Failed${count}${advice}`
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
    ...new Set(links.map(({ title, url }) => `<a href="${escapeHtml(url)}">${escapeHtml(title)}</a>`)),
  ]
  const rest = anchors.length > MAX_LINKS ? [`${anchors.length - MAX_LINKS} more`] : []
  return anchors.length > 0 ? `<br>${[...anchors.slice(0, MAX_LINKS), ...rest].join(' · ')}` : ''
}

function row(check: CheckReport): string {
  const name = `<b>${escapeHtml(check.name)}</b>${check.advisory ? ' <i>(advisory)</i>' : ''}`
  const notes = notesOf(check)
  const paragraphs = [
    check.message && `<b>${escapeHtml(check.message)}</b>`,
    escapeHtml(check.reason),
    notes && `<i>${notes}</i>`,
    ...nonErrorDoubts(check).map((doubt) => `${ICONS.doubt} ${escapeHtml(doubtSentence(doubt))}`),
  ].filter(Boolean)
  return `<tr><td>${ICONS[markOf(check)]}</td><td>${name}</td><td>${paragraphs.join('<br>')}${linkList(check)}</td></tr>`
}

const within = (lines: string[], budget: number): string[] =>
  takeWhileFits(lines, budget, (line) => Buffer.byteLength(line))

/** A value entry gets a table row only if it failed or has a doubt. */
const isPlainValue = (check: CheckReport): boolean => markOf(check) === 'value' && !check.doubts

function valueList({ checks }: Report): string[] {
  const values = checks
    .filter(isPlainValue)
    .map(({ name, reason }) => `<b>${escapeHtml(name)}</b> ${escapeHtml(reason)}`)
  return values.length > 0 ? [`<p>${listSome(values, MAX_VALUES, ' · ')}</p>`] : []
}

function table(report: Report): string[] {
  const checks = report.checks.filter((check) => !isPlainValue(check))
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
    checks.filter(
      ({ result, explanation, evidence }) => result !== 'true' && (explanation?.children ?? evidence),
    ),
    false,
  ).map(escapeHtml)
  if (lines.length === 0) return []
  const kept = within(lines, BUDGET_BYTES / 2)
  const cut = kept.length < lines.length ? ['… cut to fit; the rest is in the log'] : []
  return [`<details><summary>What was seen</summary><pre>${[...kept, ...cut].join('\n')}</pre></details>`]
}

function problem({ error, checks }: Report): string[] {
  if (!error) return []
  const place = error.location && describeLocation(error.location)
  const isInRow = checks.some(({ reason }) => reason === error.message)
  const text = isInRow ? place && `At ${place}:` : `${error.message}${place ? ` (${place})` : ''}`
  const excerpt = excerptLines(error, false).map(escapeHtml)
  return [
    ...(text ? [`<p>${escapeHtml(text)}</p>`] : []),
    ...(excerpt.length > 0 ? [`<pre>${excerpt.join('\n')}</pre>`] : []),
  ]
}

/**
 * Renders the job summary. Everything after the heading is one HTML block without blank lines, so Markdown is not
 * parsed.
 */
export function summaryOf(report: Report): string {
  const footer = `<sub>antgate · ${formatDuration(report.elapsedMs)}</sub>`
  const body = [
    '<div>',
    ...[table, problem, valueList, details].flatMap((draw) => draw(report)),
    footer,
    '</div>',
  ]
  return `### ${heading(report)}\n\n${body.join('\n')}\n\n`
}

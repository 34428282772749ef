import { sentenceOf } from '../engine/answers/explanation.js'
import type { CheckReport, Explanation, Location, Problem, Report } from './types.js'

export const MARKS = { true: '✓', false: '✗', error: '!', skipped: '-', advisory: '⚠' }

export const markOf = ({ result, advisory }: CheckReport): keyof typeof MARKS =>
  advisory && result === 'false' ? 'advisory' : result

function drawTree(explanation: Explanation, indent: string, lines: string[]): void {
  const { name, result, reason, children = [] } = explanation
  const text = result === 'error' && reason ? `${name}: ${reason}` : sentenceOf(explanation)
  lines.push(`${indent}${MARKS[result]} ${text}${result === 'skipped' ? ' (not evaluated)' : ''}`)
  for (const child of children) drawTree(child, `${indent}  `, lines)
}

/** The tree of every check. Each line starts with a mark, so none can be read as a workflow command. */
export function treeLines(checks: CheckReport[]): string[] {
  const lines: string[] = []
  for (const check of checks) {
    const { name, named, note, explanation } = check
    const mark = MARKS[markOf(check)]
    const hasHeading = named || note !== undefined
    if (hasHeading) lines.push(`${mark} ${name}${note ? `  ${note}` : ''}`)
    if (explanation) drawTree(explanation, hasHeading ? '  ' : '', lines)
    else lines.push(`${hasHeading ? '  ' : ''}${mark} ${check.reason}`)
  }
  return lines
}

export const describeLocation = ({ file, line, column }: Location): string =>
  `${file ? `${file}, ` : ''}line ${line}, column ${column}`

/** The offending line with a caret under it. The gutter keeps it from being read as a workflow command. */
export function excerptLines({ location, excerpt }: Problem): string[] {
  if (!location || !excerpt) return []
  const gutter = String(location.line)
  return [`  ${gutter} | ${excerpt[0]}`, `  ${' '.repeat(gutter.length)} | ${excerpt[1]}`]
}

/** The deciding reason, with the place of the error if there is one. Of several reasons, the error's is the first. */
export function reasonWithPlace({ reason, error, failed }: Report): string {
  if (!error?.location) return reason
  const place = describeLocation(error.location)
  return failed.length > 1 ? `${place}: ${reason}` : `${reason} (${place})`
}

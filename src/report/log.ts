import { sentenceOf } from '../engine/model/explanation.js'
import type { CheckReport, Evidence, Explanation, Problem, SourceProblem } from './types.js'

export { reasonWithPlace } from './sentences.js'

export const MARKS = {
  true: '✓',
  false: '✗',
  error: '!',
  skipped: '-',
  advisory: '⚠',
  doubt: '?',
  value: '=',
}

const UNDER_STRICT = 'in doubt, which strict makes an error'

export function markOf({ result, advisory, isValue }: CheckReport): keyof typeof MARKS {
  if (isValue && result === 'true') return 'value'
  return advisory && result === 'false' ? 'advisory' : result
}

/** Returns the summary of a check's wait, and a note if `strict` turned a doubt into an error. */
export const notesOf = ({ note, doubts }: CheckReport): string =>
  [note, doubts?.some(({ isError }) => isError) && UNDER_STRICT].filter(Boolean).join('; ')

const isOnRunner = (): boolean => process.env.GITHUB_ACTIONS === 'true'

const doubtLine = (message: string, indent: string): string => `${indent}${MARKS.doubt} ${message}`

const doubtsIn = ({ doubts = [], children = [] }: Explanation): string[] => [
  ...doubts,
  ...children.flatMap(doubtsIn),
]

function drawTree(explanation: Explanation, indent: string, lines: string[]): void {
  const { name, result, reason, doubts = [], children = [] } = explanation
  const text = result === 'error' && reason ? `${name}: ${reason}` : sentenceOf(explanation)
  lines.push(`${indent}${MARKS[result]} ${text}${result === 'skipped' ? ' (not evaluated)' : ''}`)
  for (const child of children) drawTree(child, `${indent}  `, lines)
  for (const message of doubts) lines.push(doubtLine(message, `${indent}  `))
}

/** The `|` prefix keeps the runner from parsing a line as a workflow command. */
function evidenceLines({ title, lines }: Evidence, grouped: boolean): string[] {
  const body = lines.map((line) => `  | ${line}`.trimEnd())
  return grouped
    ? [`::group::${title.replaceAll('%', '%25')}`, ...body, '::endgroup::']
    : [`  > ${title}:`, ...body]
}

function checkLines(check: CheckReport, grouped: boolean): string[] {
  const { name, named, reason, message, doubts = [], evidence = [] } = check
  const isSet = markOf(check) === 'value'
  const mark = MARKS[markOf(check)]
  const asides = [message, notesOf(check)].filter(Boolean)
  const hasHeading = named || asides.length > 0
  const title = isSet ? `${name} ${reason}` : name
  const lines = hasHeading ? [[`${mark} ${title}`, ...asides].join('  ')] : []
  const indent = hasHeading ? '  ' : ''
  const tree = isSet ? undefined : check.explanation
  if (tree) drawTree(tree, indent, lines)
  else if (!isSet) lines.push(`${indent}${mark} ${reason}`)
  const drawn = doubts.length > 0 && tree ? doubtsIn(tree) : []
  return [
    ...lines,
    ...doubts.flatMap((doubt) => (drawn.includes(doubt.message) ? [] : doubtLine(doubt.message, '  '))),
    ...evidence.flatMap((each) => evidenceLines(each, grouped)),
  ]
}

/**
 * Draws the tree of every check. Each line starts with a mark, so that none can be parsed as a workflow command.
 * `grouped` puts evidence in the runner's collapsible groups.
 */
export const treeLines = (checks: CheckReport[], grouped = isOnRunner()): string[] =>
  checks.flatMap((check) => checkLines(check, grouped))

/** Draws an error's source line with a caret under it, followed by the evidence. */
export function excerptLines(
  { location, excerpt, evidence = [] }: Problem,
  grouped = isOnRunner(),
): string[] {
  const gutter = String(location?.line)
  return [
    ...(excerpt ? [`  ${gutter} | ${excerpt[0]}`, `  ${' '.repeat(gutter.length)} | ${excerpt[1]}`] : []),
    ...evidence.flatMap((each) => evidenceLines(each, grouped)),
  ]
}

/** Formats problems as compilers do. `paint` colours the severity. */
export const problemLines = (problems: SourceProblem[], paint = (severity: string) => severity): string[] =>
  problems.flatMap(({ file, range: { start }, severity, message, code, excerpt }) => [
    `${file ? `${file}:` : ''}${start.line}:${start.column}: ${paint(severity)}: ${message} [${code}]`,
    ...excerptLines({ message, location: start, excerpt }),
  ])

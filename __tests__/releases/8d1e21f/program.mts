import { defineCondition, evaluate } from 'antgate'
import type {
  AttributeDeclaration,
  CheckReport,
  CustomAnswer,
  CustomCondition,
  CustomContext,
  Duration,
  Explanation,
  Link,
  Location,
  Options,
  Problem,
  Report,
  Result,
} from 'antgate'

defineCondition({
  name: 'typed',
  summary: 'Each attribute arrives as its type.',
  attributes: {
    value: { type: 'integer', required: true },
    by: { type: 'number', default: 2, summary: 'The divisor.' },
    title: { required: true },
    exact: 'boolean',
    within: 'duration',
    file: 'path',
    names: 'list',
  },
  positional: ['value', 'by'],
  evaluate(attributes) {
    const {
      value,
      by,
    }: {
      value: number
      by: number
      title: string
      exact?: boolean
      within?: number
      file?: string
      names?: string[]
    } = attributes
    return { holds: value % by === 0, reason: `${value} leaves ${value % by}`, final: true }
  },
})

async function look(name: string, context: CustomContext): Promise<CustomAnswer> {
  context.signal.throwIfAborted()
  const value: string | undefined = context.property(name)
  if (value === undefined && context.waiting) throw context.notYet(`${name} is not set`)
  context.warn(`looked in ${context.basedir.toLowerCase()}`)
  return value !== undefined
}
const name: AttributeDeclaration = { type: 'text', required: true }
const plugin: CustomCondition = {
  name: 'known',
  attributes: { name },
  evaluate: (given, context) => look(String(given.name), context),
}
export const declared: string = defineCondition(plugin).name

const waits: Duration[] = ['90s', 5]
const options: Options = {
  file: 'build.xml',
  target: 'check',
  properties: { version: '1.4.0', n: 2, flag: true },
  propertiesFile: 'build.properties',
  workingDirectory: '.',
  wait: waits[0],
  interval: waits[1],
  stableFor: '1s',
  plugins: ['one.mjs'] as const,
  token: '',
  checkRunId: '1',
  validate: false,
  env: { A: 'x', B: undefined },
  signal: new AbortController().signal,
  onLog: (line) => console.log(line.trim()),
}

const STATUS: Record<Result, number> = { true: 0, false: 1, error: 2 }
const MARK: Record<Explanation['result'], string> = { true: '+', false: 'x', error: '!', skipped: '-' }
const place = ({ file = '', line, column }: Location): string =>
  `${file}:${line.toFixed()}:${column.toFixed()}`
const link = ({ title, url }: Link): string => title.concat(url)
const tree = ({ name, result, reason, links = [], children = [] }: Explanation): string[] => [
  MARK[result],
  name,
  reason,
  ...links.map(link),
  ...children.flatMap(tree),
]
const problem = ({ message, location, excerpt }: Problem): string[] => [
  message,
  location ? place(location) : '',
  ...(excerpt ?? []),
]
function row(check: CheckReport): [string[], boolean[], number[]] {
  const texts = [check.name, check.reason, check.note ?? '', place(check.location)]
  if (check.explanation) texts.push(...tree(check.explanation))
  return [texts, [check.named, check.advisory, check.timedOut], [STATUS[check.result], check.attempts]]
}

const run: (source: string | undefined, options?: Options) => Promise<Report> = evaluate
const report: Report = await run(undefined, options)
export const flags: boolean[] = [
  report.passed,
  report.timedOut,
  (await evaluate('true', { properties: 'a=1' })).passed,
]
export const numbers: number[] = [STATUS[report.result], report.attempts, report.elapsedMs]
export const texts: string[] = [report.reason, report.cut ?? '', ...report.failed, ...report.warnings]
export const properties: Record<string, string> = report.properties
export const shown = [report.checks.map(row), report.error && problem(report.error)]

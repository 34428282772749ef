import { evaluate } from 'antgate'
import type { CheckReport, Doubt, Evidence, Explanation, Options, Problem, Report, Started } from 'antgate'

const options: Options = {
  strict: true,
  start: 'npm start',
  abortIf: "exists('crashed')",
  wait: '30s',
  properties: { version: '1.4.0', channel: undefined, previous: null },
}

const lines = ({ title, lines }: Evidence): string[] => [title, ...lines]
const doubt = ({ message, location, isError = false }: Doubt): [string, number, boolean] => [
  message,
  location.line,
  isError,
]
const doubtsIn = ({ doubts = [], children = [] }: Explanation): string[] => [
  ...doubts,
  ...children.flatMap(doubtsIn),
]
const backing = ({ evidence = [] }: Problem | CheckReport): string[] => evidence.flatMap(lines)
function row(check: CheckReport) {
  const isValue: boolean = check.isValue ?? false
  const message: string = check.message ?? check.reason
  return [
    isValue,
    message,
    check.doubts?.map(doubt),
    backing(check),
    check.explanation && doubtsIn(check.explanation),
  ]
}

const { start, ...rest } = await evaluate("exists('serving')", options)
const report: Report = rest
export const values: Record<string, string> = report.values
export const shown = [report.checks.map(row), report.error && backing(report.error)]

async function end(started: Started): Promise<[number, string]> {
  await started.stop().finally(() => {})
  return [started.pid, started.log]
}
if (start) await end(start)

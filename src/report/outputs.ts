import { isFixedOutput, isOutputName } from '../engine/validating/check-names.js'
import { listSome } from '../support/wording.js'
import { inertJson } from './inert.js'
import type { CheckReport, Report } from './types.js'

// A job's outputs may come to 1 MB as UTF-16, that is 500,000 characters. These stay well below, together.
const REPORT_LENGTH = 200_000
const PROPERTIES_LENGTH = 50_000
const FAILED_LENGTH = 20_000

/** The leading items that come to at most `length` characters of JSON. */
function leading<T>(items: T[], length: number): T[] {
  let left = length
  const over = items.findIndex((item) => (left -= inertJson(item).length + 1) < 0)
  return over < 0 ? items : items.slice(0, over)
}

function fitReport(report: Report): Report {
  const fits = (candidate: Report): boolean => inertJson(candidate).length <= REPORT_LENGTH
  if (fits(report)) return report
  const bare = (check: CheckReport): CheckReport => ({ ...check, explanation: undefined })
  const failing = report.checks.filter(({ result }) => result !== 'true')
  const briefer = [
    {
      cut: 'the explanations of the checks that passed',
      checks: report.checks.map((check) => (check.result === 'true' ? bare(check) : check)),
    },
    { cut: 'the explanations of all checks', checks: report.checks.map(bare) },
  ]
  const briefest = {
    cut: 'all but the first checks that did not pass',
    checks: leading(failing.map(bare), REPORT_LENGTH / 2),
    warnings: [],
  }
  return briefer.map((change) => ({ ...report, ...change })).find(fits) ?? { ...report, ...briefest }
}

/** The step's outputs, and a warning for whatever had to be left out. */
export function outputsOf(report: Report): { outputs: Map<string, string>; warnings: string[] } {
  const warnings: string[] = []
  const outputs = new Map<string, string>()
  const checkNames = new Set(report.checks.flatMap(({ name, named }) => (named ? [name.toLowerCase()] : [])))

  // A value is set whole or not at all: a shortened one would be wrong, and could leak a secret.
  let room = PROPERTIES_LENGTH
  const kept: [string, string][] = []
  const dropped: string[] = []
  for (const entry of Object.entries(report.properties)) {
    const length = inertJson(entry).length
    if (length > room) dropped.push(entry[0])
    else {
      room -= length
      kept.push(entry)
    }
  }
  if (dropped.length > 0)
    warnings.push(`outputs were cut to fit GitHub's limit, leaving out ${listSome(dropped)}`)
  for (const [name, value] of kept) {
    if (isOutputName(name) && !isFixedOutput(name) && !checkNames.has(name.toLowerCase()))
      outputs.set(name, value)
    else
      warnings.push(
        `the property ${name} cannot be an output of that name; read it from the properties output`,
      )
  }
  for (const { name, named, result } of report.checks) {
    // A check that ran more than once holds only if it held every time.
    if (named && (outputs.get(name) ?? 'true') === 'true') outputs.set(name, result)
  }

  const failed = leading(report.failed, FAILED_LENGTH)
  if (failed.length < report.failed.length)
    warnings.push(`the failed output was cut to its first ${failed.length} names`)
  const properties = Object.fromEntries(kept)
  const fitted = fitReport({ ...report, failed, properties: {} })
  if (fitted.cut) warnings.push(`the report output was cut to fit GitHub's limit, leaving out ${fitted.cut}`)

  const fixed = {
    reason: report.reason,
    'timed-out': String(report.timedOut),
    attempts: String(report.attempts),
    'elapsed-ms': String(report.elapsedMs),
    failed: inertJson(failed),
    report: inertJson({ ...fitted, properties: undefined }),
    properties: inertJson(properties),
  }
  return { outputs: new Map([['result', report.result], ...Object.entries(fixed), ...outputs]), warnings }
}

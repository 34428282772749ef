import { isFixedOutput, isOutputName } from '../engine/validating/check-names.js'
import { listSome } from '../support/wording.js'
import { toSafeJson } from './escape.js'
import { takeWhileFits } from './take-while-fits.js'
import type { CheckReport, Report } from './types.js'

// A job's outputs are limited to 1 MB as UTF-16, which is 500,000 characters. The sum of these limits stays below
// that.
const VALUES_LENGTH = 300_000
/** The `report` output shrinks to make room for the values, but not below `MIN_REPORT_LENGTH`. */
const REPORT_LENGTH = 200_000
const MIN_REPORT_LENGTH = 50_000
const PROPERTIES_LENGTH = 50_000
const NAMES_LENGTH = 20_000

type Entry = [name: string, value: string]

const jsonLength = (item: unknown): number => toSafeJson(item).length
const plainLength = ([name, value]: Entry): number => name.length + value.length

function fitReport(report: Report, room: number): Report {
  const fits = (candidate: Report): boolean => jsonLength(candidate) <= room
  if (fits(report)) return report
  const bare = (check: CheckReport): CheckReport => ({
    ...check,
    explanation: undefined,
    evidence: undefined,
  })
  const failing = report.checks.filter(({ result }) => result !== 'true')
  const shorter = [
    {
      cut: 'the explanations of the checks that passed',
      checks: report.checks.map((check) => (check.result === 'true' ? bare(check) : check)),
    },
    { cut: 'the explanations of all checks', checks: report.checks.map(bare) },
  ]
  const shortest = {
    cut: 'all but the first checks that did not pass',
    checks: takeWhileFits(failing.map(bare), room / 2, jsonLength),
    warnings: [],
    problems: undefined,
  }
  return shorter.map((change) => ({ ...report, ...change })).find(fits) ?? { ...report, ...shortest }
}

/** Keeps each entry whole or drops it, because a truncated value would be wrong and could leak a secret. */
function fitWhole(
  entries: Entry[],
  room: number,
  lengthOf: (entry: Entry) => number,
): { kept: Entry[]; dropped: string[]; used: number } {
  const fitted = { kept: [] as Entry[], dropped: [] as string[], used: 0 }
  for (const entry of entries) {
    const used = fitted.used + lengthOf(entry)
    if (used > room) fitted.dropped.push(entry[0])
    else {
      fitted.kept.push(entry)
      fitted.used = used
    }
  }
  return fitted
}

/** A check that ran more than once holds only if it held every time. */
function verdictsOf(checks: CheckReport[]): Map<string, string> {
  const verdicts = new Map<string, string>()
  for (const { name, named, isValue, result } of checks)
    if (named && !isValue && (verdicts.get(name) ?? 'true') === 'true') verdicts.set(name, result)
  return verdicts
}

/**
 * Returns the step's outputs, and a warning for anything that had to be left out. `passed` and the `further`
 * outputs are omitted if the source uses the same name, even for a property that it left `unset`.
 */
export function outputsOf(
  report: Report,
  extra: Record<string, string> = {},
  unset: string[] = [],
): { outputs: Map<string, string>; warnings: string[] } {
  const entryNames = new Set(report.checks.flatMap(({ name, named }) => (named ? [name.toLowerCase()] : [])))
  const taken = new Set([
    ...entryNames,
    ...[...Object.keys(report.properties), ...unset].map((name) => name.toLowerCase()),
  ])
  const isFree = ([name]: Entry): boolean => !taken.has(name.toLowerCase())
  const canBeOutput = ([name]: Entry): boolean =>
    isOutputName(name) && !isFixedOutput(name) && !entryNames.has(name.toLowerCase())

  const verdicts = verdictsOf(report.checks)
  const held = [...verdicts.keys()].filter((name) => verdicts.get(name) === 'true')
  // Without named entries, `passed` may be the name of a property in a target that did not run.
  const lists: Entry[] = entryNames.size > 0 ? [['passed', toSafeJson(held)]] : []
  const passed = fitWhole(lists.filter(isFree), NAMES_LENGTH, plainLength)
  const values = fitWhole(Object.entries(report.values), VALUES_LENGTH, plainLength)
  const properties = fitWhole(Object.entries(report.properties), PROPERTIES_LENGTH, jsonLength)
  const failed = takeWhileFits(report.failed, NAMES_LENGTH, jsonLength)
  const fitted = fitReport(
    { ...report, failed, properties: {}, values: {} },
    Math.max(REPORT_LENGTH - values.used, MIN_REPORT_LENGTH),
  )

  const dropped = [values, properties, passed].flatMap((each) => each.dropped)
  const warnings = [
    dropped.length > 0 && `outputs were cut to fit GitHub's limit, leaving out ${listSome(dropped)}`,
    ...properties.kept.map(
      (entry) =>
        !canBeOutput(entry) &&
        `the property ${entry[0]} cannot be an output of that name; read it from the properties output`,
    ),
    failed.length < report.failed.length && `the failed output was cut to its first ${failed.length} names`,
    fitted.cut && `the report output was cut to fit GitHub's limit, leaving out ${fitted.cut}`,
  ].filter((warning) => typeof warning === 'string')
  const fixed = {
    result: report.result,
    reason: report.reason,
    'timed-out': String(report.timedOut),
    attempts: String(report.attempts),
    'elapsed-ms': String(report.elapsedMs),
    failed: toSafeJson(failed),
    report: toSafeJson({ ...fitted, properties: undefined, values: undefined }),
    properties: toSafeJson(Object.fromEntries(properties.kept)),
  }
  const outputs = new Map([
    ...Object.entries(fixed),
    ...passed.kept,
    ...Object.entries(extra).filter(isFree),
    ...properties.kept.filter(canBeOutput),
    ...values.kept,
    ...verdicts,
  ])
  return { outputs, warnings }
}

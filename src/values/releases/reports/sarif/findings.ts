import { record } from '../../../../engine/model/fields.js'
import type { Context } from '../../../../engine/declaring/context.js'
import type { Resource } from '../../../../resources/resource.js'
import { NotYet, raise } from '../../../../support/errors.js'
import { Malformed } from '../../../../support/malformed.js'
import type { PathScope } from '../../../../support/paths.js'
import { pauseIfBusy } from '../../../../support/timers.js'
import { plural } from '../../../../support/wording.js'
import { loadData, parseFailure } from '../../../data/load.js'
import { at, type Json, listAt, numberAt, textAt } from '../fields.js'
import { describeReports, reportsOf } from '../find.js'
import type { ReportInput } from '../input.js'
import { fileOf } from './file.js'
import { LEVELS } from './levels.js'
import { messageOf, Run } from './run.js'

type Finding = {
  rule: string
  level: string
  severity: number | null
  file: string
  line: number | null
  message: string
}

const MOST_SHOWN = 20

function isOpen(result: Json): boolean {
  const statuses = listAt(result, 'suppressions').map((each) => textAt(each, 'status') ?? 'accepted')
  return (
    !['pass', 'notApplicable', 'informational'].includes(textAt(result, 'kind') ?? '') &&
    textAt(result, 'baselineState') !== 'absent' &&
    (statuses.length === 0 || statuses.some((status) => status !== 'accepted'))
  )
}

/** `security-severity` is GitHub's extension to the standard. Most tools write it as a string. */
function severityOf(owner: Json): number | undefined {
  const given = at(owner, 'properties', 'security-severity')
  const severity = numberAt(given) ?? Number(textAt(given)?.trim() || NaN)
  return Number.isFinite(severity) ? severity : undefined
}

function findingOf(result: Json, run: Run, scope: PathScope): Finding {
  const rule = run.ruleOf(result)
  const place = at(result, 'locations', 0, 'physicalLocation')
  return record({
    rule: textAt(result, 'ruleId') ?? textAt(result, 'rule', 'id') ?? textAt(rule.descriptor, 'id') ?? '',
    level: run.levelOfResult(result, rule),
    severity: severityOf(result) ?? severityOf(rule.descriptor) ?? null,
    file: fileOf(at(place, 'artifactLocation') ?? at(result, 'analysisTarget'), run.data, scope),
    line: numberAt(place, 'region', 'startLine') ?? null,
    message: messageOf(result, rule),
  })
}

async function* findingsIn(report: Resource, context: Context): AsyncGenerator<Finding> {
  const log = await loadData(report, 'json', context)
  try {
    if (listAt(log, 'runs').length === 0) throw new Malformed('it has no runs')
    if (textAt(log, 'version')?.startsWith('2.') === false) throw new Malformed('its version is not 2.1.0')
    for (const data of listAt(log, 'runs')) {
      const run = new Run(data)
      const failure = run.failure()
      if (failure) throw new NotYet(`the scan by ${run.tool} in ${report.label} is not complete: ${failure}`)
      for (const result of listAt(data, 'results').filter(isOpen)) {
        await pauseIfBusy(context.signal)
        yield findingOf(result, run, context.project)
      }
    }
  } catch (error) {
    throw parseFailure(error, report, 'a SARIF report')
  }
}

const describe = ({ rule, level, file, line, message }: Finding): string =>
  `${file && `${file}${line ? `:${line}` : ''}: `}${level} ${rule}: ${message.split('\n', 1)[0]}`

export async function listFindings(input: ReportInput, context: Context): Promise<Finding[]> {
  // A pattern without a match is an error, because a scanner that crashed leaves no report.
  const reports = await reportsOf(input, context, (message) => raise(new NotYet(message)))
  const findings: Finding[] = []
  for (const report of reports) for await (const each of findingsIn(report, context)) findings.push(each)
  const bySeverity = findings.toSorted(
    (a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level) || (b.severity ?? 0) - (a.severity ?? 0),
  )
  const text = bySeverity.slice(0, MOST_SHOWN).map(describe).join('\n')
  context.addNote({
    note: `${plural(findings.length, 'open finding')} in ${describeReports(reports)}`,
    evidence: text ? [{ title: 'the gravest findings', text, keep: 'start' }] : undefined,
  })
  return findings
}

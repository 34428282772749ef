import type { RawReport } from '../engine/model/raw-report.js'
import type { Session } from '../gate/session.js'
import { escapeLine, toSafeJson } from '../report/escape.js'
import { excerptLines, MARKS, reasonWithPlace, treeLines } from '../report/log.js'
import { appendSummary } from '../report/summary-file.js'
import { assumedSentence, problemSentence } from '../report/sentences.js'
import { stderr, stdout } from '../shell/output.js'
import type { Arguments } from './arguments.js'
import { writeProblems, writeTree } from './terminal.js'

type Printing = Pick<Arguments, 'switches' | 'command' | 'summary'>

export function print(
  session: Session,
  rawReport: RawReport,
  { switches, command, summary }: Printing,
): void {
  const report = session.report(rawReport, 'log')
  const warnings = [
    ...report.warnings,
    ...(summary ? appendSummary(session.report(rawReport, 'summary')) : []),
  ]
  if (switches.has('json')) return stdout.writeLines([toSafeJson(session.report(rawReport, 'output'), 2)])
  const problems = switches.has('validate') ? (report.problems ?? []) : []
  const listed = new Set(problems.map(problemSentence))
  writeProblems(
    stderr,
    problems.filter(({ severity }) => severity === 'error' || !report.passed || !switches.has('quiet')),
  )
  if (!switches.has('quiet')) {
    const isValid = switches.has('validate') && report.passed
    // A command after `--` gets standard output to itself.
    writeTree(
      command.length > 0 ? stderr : stdout,
      isValid ? [`✓ ${report.reason}`] : treeLines(report.checks),
    )
    stderr.writeLines(warnings.flatMap((message) => (listed.has(message) ? [] : `warning: ${message}`)))
  }
  if (!report.error || problems.some(({ message }) => message === report.error?.message)) return
  // The tree is not printed here, so the evidence of a check's error must be.
  const unshown = switches.has('quiet')
    ? report.checks.find(({ result }) => result === 'error')?.evidence
    : undefined
  const evidence = unshown ?? report.error.evidence
  stderr.writeLines([`error: ${reasonWithPlace(report)}`, ...excerptLines({ ...report.error, evidence })])
}

/** The last line of a pass that depends on `--assume`. */
export function printAssumed(names: string[], { switches }: Printing): void {
  if (names.length > 0 && !switches.has('quiet') && !switches.has('json'))
    writeTree(stdout, [`${MARKS.advisory} ${escapeLine(assumedSentence(names))}`])
}

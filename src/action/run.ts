import * as core from '@actions/core'
import type { Outcome } from '../engine/answers/outcome.js'
import { stdout } from '../shell/output.js'
import { exit, watchProcess } from '../shell/process.js'
import { failedOutcome } from '../gate/run.js'
import { fails, Session } from '../gate/session.js'
import { parseBoolean } from '../gate/settings.js'
import { inert } from '../report/inert.js'
import { excerptLines, markOf, reasonWithPlace, treeLines } from '../report/log.js'
import { outputsOf } from '../report/outputs.js'
import { blocks, checkSentence } from '../report/report.js'
import { appendSummary } from '../report/summary-file.js'
import type { Location, Report } from '../report/types.js'
import { messageOf } from '../support/errors.js'
import { readOptions, readSource } from './inputs.js'

/** GitHub shows ten annotations of a type for a step. */
const MOST_WARNINGS = 10

const annotationAt = (location: Location | undefined): core.AnnotationProperties =>
  location?.file ? { file: location.file, startLine: location.line, startColumn: location.column } : {}

function annotate(report: Report, moreWarnings: string[], stepFails: boolean): void {
  const advice = report.checks.filter((check) => markOf(check) === 'advisory')
  const warnings = [
    ...[...moreWarnings, ...report.warnings].map((message) => ({ message, location: undefined })),
    ...advice.map((check) => ({ message: checkSentence(check), location: check.location })),
  ]
  const shown = warnings.length > MOST_WARNINGS ? warnings.slice(0, MOST_WARNINGS - 1) : warnings
  // @actions/core writes to Node's stream, which must then be flushed before the exit.
  if (stepFails || shown.length > 0) stdout.open()
  for (const { message, location } of shown) core.warning(message, annotationAt(location))
  if (shown.length < warnings.length) core.warning(`and ${warnings.length - shown.length} more warnings`)
  if (stepFails) {
    core.error(
      reasonWithPlace(report),
      annotationAt(report.error?.location ?? report.checks.find(blocks)?.location),
    )
  }
}

function publish(session: Session, outcome: Outcome, stepFails: boolean, wantsSummary: boolean): void {
  const report = session.report(outcome, 'log')
  const lines = [...treeLines(report.checks), ...(report.error ? excerptLines(report.error) : [])]
  stdout.writeLines(lines)
  const { outputs, warnings } = outputsOf(session.report(outcome, 'output'))
  if (!process.env.GITHUB_OUTPUT) stdout.open()
  for (const [name, value] of outputs) core.setOutput(name, value)
  if (wantsSummary && process.env.GITHUB_STEP_SUMMARY)
    warnings.push(...appendSummary(session.report(outcome, 'summary')))
  annotate(
    report,
    warnings.map((message) => session.log.line(message)),
    stepFails,
  )
}

export async function runAction(): Promise<never> {
  const { signal } = watchProcess()
  const session = new Session(
    { line: (text) => stdout.writeLines([text]) },
    process.env.GITHUB_WORKSPACE || process.cwd(),
  )
  let outcome: Outcome
  let [failOnFalse, summary]: (boolean | undefined)[] = []
  try {
    summary = parseBoolean('summary', core.getInput('summary'))
    failOnFalse = parseBoolean('fail-on-false', core.getInput('fail-on-false'))
    outcome = await session.run(readSource(), { ...readOptions(), signal })
  } catch (error) {
    outcome = failedOutcome(error)
  }
  const stepFails = fails(outcome, failOnFalse)
  try {
    publish(session, outcome, stepFails, summary ?? (stepFails || outcome.isChecklist))
    return exit(stepFails ? 1 : 0)
  } catch (error) {
    stdout.open()
    core.error(inert(`the outputs could not be set: ${messageOf(error)}`))
    return exit(1)
  }
}

import * as core from '@actions/core'
import type { Outcome } from '../engine/answers/outcome.js'
import { stdout } from '../shell/output.js'
import { exit, watchProcess } from '../shell/process.js'
import { failedOutcome } from '../gate/run.js'
import { fails, Session } from '../gate/session.js'
import { parseBoolean } from '../gate/settings.js'
import { inert } from '../report/inert.js'
import { excerptLines, treeLines } from '../report/log.js'
import { outputsOf } from '../report/outputs.js'
import { appendSummary } from '../report/summary-file.js'
import { messageOf } from '../support/errors.js'
import { annotate } from './annotations.js'
import { readOptions, readSource } from './inputs.js'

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

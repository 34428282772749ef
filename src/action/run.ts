import * as core from '@actions/core'
import type { RawReport } from '../engine/model/raw-report.js'
import { stdout } from '../shell/output.js'
import { type ProcessWatch, runEntryPoint } from '../shell/process.js'
import { failedReport } from '../gate/run.js'
import { fails, Session } from '../gate/session.js'
import { parseBoolean, reportRoot } from '../gate/settings.js'
import type { StartCommand } from '../gate/start/command.js'
import { excerptLines, treeLines } from '../report/log.js'
import { outputsOf } from '../report/outputs.js'
import { appendSummary } from '../report/summary-file.js'
import { GateError, messageOf } from '../support/errors.js'
import { annotate } from './annotations.js'
import { readOptions, readSource } from './inputs.js'
import { setOutput } from './runner-files.js'
import { saveStart } from './start-state.js'

function setOutputs(outputs: Iterable<[string, string]>): void {
  try {
    for (const [name, value] of outputs) setOutput(name, value)
  } catch (error) {
    throw new GateError(`the outputs could not be set: ${messageOf(error)}`)
  }
}

interface PublishOptions {
  stepFails: boolean
  wantsSummary: boolean
  /** Extra outputs. An output of the source with the same name takes precedence. */
  moreOutputs?: Record<string, string>
}

/** Writes the log, the summary, the annotations and every output except `result`. */
function publish(session: Session, rawReport: RawReport, options: PublishOptions): void {
  const report = session.report(rawReport, 'log')
  const lines = [...treeLines(report.checks), ...(report.error ? excerptLines(report.error) : [])]
  stdout.writeLines(lines)
  const { outputs, warnings } = outputsOf(
    session.report(rawReport, 'output'),
    options.moreOutputs,
    rawReport.unset,
  )
  outputs.delete('result')
  setOutputs(outputs)
  if (options.wantsSummary && process.env.GITHUB_STEP_SUMMARY)
    warnings.push(...appendSummary(session.report(rawReport, 'summary')))
  annotate(
    report,
    warnings.map((message) => session.log.line(message)),
    options.stepFails,
  )
}

async function main(session: Session, watch: ProcessWatch): Promise<number> {
  // The runner keeps an output's last value, so this `error` remains only if the process is killed.
  if (process.env.GITHUB_OUTPUT) setOutputs([['result', 'error']])
  const check = core.getInput('check')
  if (check && !/^false$/i.test(check)) {
    const { result, reason } = await (await import('./check.js')).runCheck(check, watch.signal)
    if (result === 'true') await watch.confirm()
    setOutputs(Object.entries({ reason, result }))
    return result === 'true' ? 0 : 1
  }
  let started: StartCommand | undefined
  let rawReport: RawReport
  let [failOnFalse, summary]: (boolean | undefined)[] = []
  try {
    summary = parseBoolean('summary', core.getInput('summary'))
    failOnFalse = parseBoolean('fail-on-false', core.getInput('fail-on-false'))
    rawReport = await session.run(readSource(), {
      ...readOptions(),
      signal: watch.signal,
      host: { isAction: true, onStart: (command) => (started = command) },
    })
  } catch (error) {
    rawReport = failedReport(error)
  }
  if (started) saveStart(started)
  const moreOutputs = started && { 'start-pid': String(started.pid), 'start-log': started.log }
  const stepFails = fails(rawReport, failOnFalse)
  const wantsSummary = summary ?? (stepFails || rawReport.isChecklist)
  publish(session, rawReport, { stepFails, wantsSummary, moreOutputs })
  if (!stepFails) await watch.confirm()
  setOutputs([['result', rawReport.result]])
  return stepFails ? 1 : 0
}

export function runAction(): Promise<never> {
  const session = new Session(
    { line: (text) => stdout.writeLines([text]) },
    process.env.GITHUB_WORKSPACE || reportRoot(),
  )
  return runEntryPoint({
    failureStatus: 1,
    main: (watch) => main(session, watch),
    reportFailure(error) {
      const rawReport = failedReport(error)
      annotate(session.report(rawReport, 'log'), [], true)
      setOutputs(Object.entries({ result: 'error', reason: session.report(rawReport, 'output').reason }))
    },
  })
}

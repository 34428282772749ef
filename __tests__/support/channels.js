// Renders an in-process evaluation for every output channel: the log, the summary and the outputs.
import { Session } from '../../src/gate/session.ts'
import { excerptLines, treeLines } from '../../src/report/log.ts'
import { outputsOf } from '../../src/report/outputs.ts'
import { summaryOf } from '../../src/report/summary.ts'

/** `run(session)` must resolve to the raw report of a run. */
export async function channelsOf(run, further) {
  const progress = []
  const session = new Session({ line: (text) => progress.push(text) }, '/root')
  const rawReport = await run(session)
  const logged = session.report(rawReport, 'log')
  const report = session.report(rawReport, 'output')
  const { outputs, warnings } = outputsOf(report, further)
  const log = [
    ...progress,
    ...treeLines(logged.checks, false),
    ...(logged.error ? excerptLines(logged.error, false) : []),
  ].join('\n')
  const summary = summaryOf(session.report(rawReport, 'summary'))
  return {
    logged,
    report,
    log,
    summary,
    outputs: Object.fromEntries(outputs),
    outputWarnings: warnings,
    everything: [log, JSON.stringify(logged), summary, ...outputs.values()].join('\n'),
  }
}

export const show = (source, options) => channelsOf((session) => session.run(source, { env: {}, ...options }))

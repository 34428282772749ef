import { Session } from '../../src/gate/session.ts'
import { treeLines } from '../../src/report/log.ts'
import { outputsOf } from '../../src/report/outputs.ts'
import { summaryOf } from '../../src/report/summary.ts'

/** What a step would put in its log, outputs and summary, worked out in this process. */
export async function channelsOf(source, options) {
  const lines = []
  const session = new Session({ line: (text) => lines.push(text) }, options?.workingDirectory ?? process.cwd())
  const outcome = await session.run(source, { env: {}, ...options })
  const report = session.report(outcome, 'log')
  const { outputs, warnings } = outputsOf(session.report(outcome, 'output'))
  return {
    report,
    log: [...lines, ...treeLines(report.checks)].join('\n'),
    outputs: Object.fromEntries(outputs),
    warnings: [...warnings, ...report.warnings],
    summary: summaryOf(session.report(outcome, 'summary')),
  }
}

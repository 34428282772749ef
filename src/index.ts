import { validateOptions } from './gate/validate-options.js'
import type { CheckOptions, Options } from './gate/options.js'
import { failedReport } from './gate/run.js'
import { Session } from './gate/session.js'
import { reportRoot } from './gate/settings.js'
import type { StartCommand } from './gate/start/command.js'
import type { Report, SourceProblem } from './report/types.js'
import { messageOf } from './support/errors.js'

export type {
  AttributeDeclaration,
  CustomAnswer,
  CustomCondition,
  CustomContext,
} from './conditions/custom/types.js'
export { defineCondition } from './gate/custom.js'
export type { CheckOptions, Duration, Options } from './gate/options.js'
export type {
  CheckReport,
  Doubt,
  Evidence,
  Explanation,
  Link,
  Location,
  Problem,
  Report,
  Result,
  SourceProblem,
} from './report/types.js'

/** The command of the option `start`. It runs until it is stopped, or this process ends. */
export interface Started {
  pid: number
  /** The file that receives the command's output. */
  log: string
  /** Stops the command and its children, and removes the log. */
  stop(): Promise<void>
}

/**
 * Evaluates an expression, a checklist or Ant XML. It never rejects: a failure gives a report whose result is
 * `error`.
 * To read the source from `options.file`, pass `undefined` as `source`.
 * After a pass, `start` is the running command of `options.start`. Otherwise that command has been stopped.
 */
export async function evaluate(
  source: string | undefined,
  options: Options = {},
): Promise<Report & { start?: Started }> {
  let started: StartCommand | undefined
  let logFailure: string | undefined
  const log = (line: string): Promise<void> =>
    new Promise((resolve) => resolve((options?.onLog || undefined)?.(line)))
  const noteFailure = (error: unknown): string => (logFailure ??= `onLog failed: ${messageOf(error)}`)
  const session = new Session({ line: (text) => void log(text).catch(noteFailure) }, reportRoot())
  let report: Report
  try {
    const host = { onStart: (command: StartCommand) => (started = command) }
    report = session.report(
      await session.run(source, { ...validateOptions(source, options), host }),
      'output',
    )
  } catch (error) {
    report = session.report(failedReport(error), 'output')
  }
  if (logFailure) report.warnings.push(session.log.line(logFailure))
  if (!report.passed) await started?.stop()
  if (!report.passed || !started) return report
  return { ...report, start: { pid: started.pid, log: started.log, stop: started.stop.bind(started) } }
}

/**
 * Returns all the problems of a source, in source order. It runs nothing, reads no file and loads no plugin.
 * It rejects only if an argument has the wrong type, or the source exceeds the size limit.
 */
export const check = async (source: string, options?: CheckOptions): Promise<SourceProblem[]> =>
  (await import('./gate/check.js')).check(source, options)

import type { RawReport } from '../engine/model/raw-report.js'
import { Secrets } from '../engine/state/secrets.js'
import { ProgressLog, type ProgressSink } from '../report/progress.js'
import { type Channel, Redactor } from '../report/redact.js'
import { toReport } from '../report/report.js'
import type { Report } from '../report/types.js'
import type { Options } from './options.js'
import { warmUpReport } from './warm-up.js'
import { runGate } from './run.js'

const MAX_WARNINGS = 50

/** One evaluation, as the action, the CLI and the library use it. Messages and reports are redacted on the way out. */
export class Session {
  private readonly secrets = new Secrets()
  private readonly warnings = new Set<string>()
  readonly log = new Redactor(this.secrets, 'log')

  /** File names in reports are relative to `root`. */
  constructor(
    private readonly sink: ProgressSink,
    private readonly root: string,
  ) {}

  async run(source: string | undefined, options: Options): Promise<RawReport> {
    // The options have not been validated yet, so they may be of any type.
    const env = { ...options }.env ?? process.env
    for (const [name, value] of Object.entries(env)) this.secrets.addUnread(name, value)
    const progress = new ProgressLog(this.sink, this.log)
    const rawReport = await runGate(source, options, {
      secrets: this.secrets,
      onProgress: (event) => {
        progress.update(event)
        if (event.state === 'waiting' && event.attempts === 2)
          warmUpReport((sample) => this.report(sample, 'log'))
      },
      onEcho: (message) => this.log.lines(message).forEach((line) => this.sink.line(`[echo] ${line}`)),
      onWarning: (message) => this.warn(message),
    })
    progress.stop()
    return rawReport
  }

  warn(message: string): void {
    if (this.warnings.size < MAX_WARNINGS) this.warnings.add(message)
  }

  /** Redacts a value from every report, as the runner does with a secret. */
  addSecret(secret: string): void {
    this.secrets.add(secret, 'credential')
  }

  report(rawReport: RawReport, channel: Channel): Report {
    return toReport(rawReport, {
      redactor: new Redactor(this.secrets, channel),
      root: this.root,
      warnings: this.warnings,
    })
  }
}

/** Whether the report fails the step. An error always does. */
export function fails({ result, onlySetsOutputs }: RawReport, failOnFalse = !onlySetsOutputs): boolean {
  return result === 'error' || (result === 'false' && failOnFalse)
}

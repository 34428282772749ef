import { stderr, stdout } from '../shell/output.js'
import { type ProcessWatch, runEntryPoint, type EntryPoint } from '../shell/process.js'
import { failedReport } from '../gate/run.js'
import { fails, Session } from '../gate/session.js'
import { reportRoot } from '../gate/settings.js'
import type { StartCommand } from '../gate/start/command.js'
import { showEvidence } from '../report/evidence.js'
import { excerptLines } from '../report/log.js'
import { GateError } from '../support/errors.js'
import { catchUpOnEvents, unlessAborted } from '../support/timers.js'
import { type Arguments, isLanguageServer, parseArguments } from './arguments.js'
import { print, printAssumed } from './print.js'
import { readSource } from './source.js'
import { progressSink } from './terminal.js'

const ERROR_STATUS = 2

class Cli implements EntryPoint {
  readonly failureStatus = ERROR_STATUS
  private session = new Session(progressSink(), reportRoot())
  /** Standard output holds one report at most. */
  private wantsJson: boolean
  private started?: StartCommand

  constructor(
    private readonly argv: string[],
    private readonly version: string,
  ) {
    this.wantsJson = argv.includes('--json')
  }

  async main(watch: ProcessWatch): Promise<number> {
    try {
      return await this.dispatch(parseArguments(this.argv), watch)
    } catch (error) {
      this.reportFailure(error)
      return failureStatusOf(watch)
    } finally {
      await this.started?.stop()
    }
  }

  reportFailure(error: unknown): void {
    const switches: Arguments['switches'] = new Set(this.wantsJson ? ['json'] : [])
    print(this.session, failedReport(error), { switches, command: [] })
  }

  private async dispatch(args: Arguments, watch: ProcessWatch): Promise<number> {
    const { signal } = watch
    if (args.switches.has('version')) stdout.writeLines([this.version])
    else if (args.switches.has('help'))
      stdout.writeLines(await unlessAborted((await import('./help.js')).helpLines(args), signal))
    else if (args.subcommand === 'check') return (await import('./check.js')).runCheck(args, signal)
    else if (args.subcommand === 'lsp') throw new GateError('lsp takes nothing but --stdio')
    else if (args.isTrial) return this.tryOut(args, watch)
    else return this.evaluate(args, watch)
    return 0
  }

  private async tryOut(args: Arguments, watch: ProcessWatch): Promise<number> {
    return (await import('./try.js')).runTrial(args, watch, (madeUp) => this.evaluate(madeUp, watch))
  }

  private async evaluate(args: Arguments, watch: ProcessWatch): Promise<number> {
    const source = await readSource(args, watch.signal)
    const { command, options, switches } = args
    if (switches.has('quiet')) this.session = new Session({ line: () => undefined }, reportRoot())
    const rawReport = await this.session.run(source, {
      ...options,
      signal: watch.signal,
      host: { onStart: (started) => (this.started = started) },
    })
    print(this.session, rawReport, args)
    this.wantsJson = false
    if (rawReport.result === 'error') return failureStatusOf(watch)
    if (fails(rawReport, args.failOnFalse ?? (command.length > 0 || undefined))) return 1
    printAssumed(rawReport.assumed ?? [], args)
    const goesOn = rawReport.result === 'true' && command.length > 0 && !options.validate
    const followUp = goesOn ? await import('./follow-up.js') : undefined
    await watch.confirm()
    if (!followUp) return 0
    const wasRunning = this.started?.isRunning ?? false
    const status = await followUp.runFollowUp(command)
    if (this.started && !watch.received) await this.reportStartCommand(this.started, wasRunning, status, args)
    return status
  }

  /** Reports what became of the start command, once the command after `--` has ended with `status`. */
  private async reportStartCommand(
    started: StartCommand,
    wasRunning: boolean,
    status: number,
    { command: [program], switches }: Arguments,
  ): Promise<void> {
    await catchUpOnEvents()
    const hasDied = wasRunning && started.hasFailed
    const death = `the start command ${started.state} while ${program} ran`
    if (status !== 0) {
      const message = `${program} ended with status ${status}${hasDied ? `; ${death}` : ''}`
      this.reportFailure(new GateError(message, { evidence: [started.lastLines()] }))
    } else if (hasDied && !switches.has('quiet')) {
      const evidence = showEvidence([started.lastLines()], this.session.log)
      stderr.writeLines([
        `warning: ${this.session.log.line(death)}`,
        ...excerptLines({ message: death, evidence }),
      ])
    }
  }
}

const failureStatusOf = async ({ received }: ProcessWatch): Promise<number> =>
  received ? (await import('./follow-up.js')).statusOfSignal(received) : ERROR_STATUS

export async function runCli(version: string): Promise<void> {
  const argv = process.argv.slice(2)
  // The server's library owns the process and its exit status, as the protocol demands.
  if (isLanguageServer(argv)) return (await import('../editor/server.js')).serve(version)
  return runEntryPoint(new Cli(argv, version))
}

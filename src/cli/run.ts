import { isFamilyName } from '../engine/state/families.js'
import fs from 'node:fs'
import { problemSentence } from '../report/verdict.js'
import type { Outcome } from '../engine/answers/outcome.js'
import { stderr, stdout } from '../shell/output.js'
import { type ProcessWatch, runShell, type Shell } from '../shell/process.js'
import { failedOutcome } from '../gate/run.js'
import { fails, Session } from '../gate/session.js'
import { reportRoot } from '../gate/settings.js'
import type { StartCommand } from '../gate/start/command.js'
import { inertJson } from '../report/inert.js'
import { excerptLines, reasonWithPlace, treeLines } from '../report/log.js'
import { appendSummary } from '../report/summary-file.js'
import { decodeText } from '../support/decode.js'
import { GateError } from '../support/errors.js'
import { collectBytes } from '../support/read-file.js'
import { unlessAborted } from '../support/timers.js'
import { type Arguments, parseArguments } from './arguments.js'
import { progressSink, writeProblems, writeTree } from './terminal.js'

const ERROR_STATUS = 2

/** As a source, `ci.yml` would be the name of a property. */
const namesFile = (source: string, { properties = {}, propertiesFile }: Arguments['options']): boolean =>
  /^[\w./\\:-]+$/.test(source) &&
  !Object.hasOwn(Object(properties) as object, source) &&
  !propertiesFile &&
  !isFamilyName(source) &&
  (/\.(ya?ml|gate|xml)$/.test(source) || (/[./\\]/.test(source) && fs.existsSync(source)))

async function readSource({ source, options }: Arguments): Promise<string | undefined> {
  if (source === undefined && !options.file)
    throw new GateError('there is no condition: give one, or --file; see --help')
  if (source !== undefined && namesFile(source, options)) {
    const advice = /\.ya?ml$/.test(source)
      ? `for the gates in a workflow, run antgate check ${source}`
      : `give it as --file ${source}`
    throw new GateError(`${source} is a file, and not a condition; ${advice}`)
  }
  return source === '-' ? decodeText(await collectBytes(process.stdin, 'standard input')) : source
}

function print(session: Session, outcome: Outcome, { switches, command, summary }: Arguments): void {
  const report = session.report(outcome, 'log')
  const warnings = [...report.warnings, ...(summary ? appendSummary(session.report(outcome, 'summary')) : [])]
  if (switches.has('json')) return stdout.writeLines([inertJson(session.report(outcome, 'output'), 2)])
  const problems = switches.has('validate') ? (report.problems ?? []) : []
  const listed = new Set(problems.map(problemSentence))
  writeProblems(
    stderr,
    problems.filter(({ severity }) => severity === 'error' || !report.passed || !switches.has('quiet')),
  )
  if (!switches.has('quiet')) {
    const isValid = switches.has('validate') && report.passed
    // A command that follows has standard output to itself.
    writeTree(
      command.length > 0 ? stderr : stdout,
      isValid ? [`✓ ${report.reason}`] : treeLines(report.checks),
    )
    stderr.writeLines(warnings.flatMap((message) => (listed.has(message) ? [] : `warning: ${message}`)))
  }
  if (!report.error || problems.some(({ message }) => message === report.error?.message)) return
  // The tree, which would have shown the evidence of a check's error, has been left out.
  const unshown = switches.has('quiet')
    ? report.checks.find(({ result }) => result === 'error')?.evidence
    : undefined
  const evidence = unshown ?? report.error.evidence
  stderr.writeLines([`error: ${reasonWithPlace(report)}`, ...excerptLines({ ...report.error, evidence })])
}

class Cli implements Shell {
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
      return await this.obey(parseArguments(this.argv), watch)
    } catch (error) {
      this.reportFailure(error)
      return failureStatusOf(watch)
    } finally {
      await this.started?.stop()
    }
  }

  reportFailure(error: unknown): void {
    const switches: Arguments['switches'] = new Set(this.wantsJson ? ['json'] : [])
    print(this.session, failedOutcome(error), { switches, options: {}, command: [] })
  }

  private async obey(args: Arguments, watch: ProcessWatch): Promise<number> {
    const { signal } = watch
    if (args.switches.has('version')) stdout.writeLines([this.version])
    else if (args.switches.has('help'))
      stdout.writeLines(await unlessAborted((await import('./help.js')).helpLines(args), signal))
    else return this.evaluate(await unlessAborted(readSource(args), signal), args, watch)
    return 0
  }

  private async evaluate(source: string | undefined, args: Arguments, watch: ProcessWatch): Promise<number> {
    const { command, options, switches } = args
    if (switches.has('quiet')) this.session = new Session({ line: () => undefined }, reportRoot())
    const outcome = await this.session.run(source, {
      ...options,
      signal: watch.signal,
      host: { onStart: (started) => (this.started = started) },
    })
    print(this.session, outcome, args)
    this.wantsJson = false
    if (outcome.result === 'error') return failureStatusOf(watch)
    if (fails(outcome, args.failOnFalse ?? (command.length > 0 || undefined))) return 1
    const goesOn = outcome.result === 'true' && command.length > 0 && !options.validate
    const followUp = goesOn ? await import('./follow-up.js') : undefined
    await watch.confirm()
    if (!followUp) return 0
    const status = await followUp.runFollowUp(command)
    if (status !== 0 && this.started && !watch.received) {
      const evidence = [this.started.lastLines()]
      this.reportFailure(new GateError(`${command[0]} ended with status ${status}`, { evidence }))
    }
    return status
  }
}

const failureStatusOf = async ({ received }: ProcessWatch): Promise<number> =>
  received ? (await import('./follow-up.js')).statusOfSignal(received) : ERROR_STATUS

export const runCli = (version: string): Promise<never> => runShell(new Cli(process.argv.slice(2), version))

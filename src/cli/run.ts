import type { Outcome } from '../engine/answers/outcome.js'
import { stderr, stdout } from '../shell/output.js'
import { exit, watchProcess } from '../shell/process.js'
import { failedOutcome } from '../gate/run.js'
import { fails, Session } from '../gate/session.js'
import { inertJson } from '../report/inert.js'
import { excerptLines, reasonWithPlace, treeLines } from '../report/log.js'
import { appendSummary } from '../report/summary-file.js'
import { decodeText } from '../support/decode.js'
import { GateError } from '../support/errors.js'
import { collectBytes } from '../support/read-file.js'
import { type Arguments, parseArguments } from './arguments.js'
import { progressSink, writeTree } from './terminal.js'

async function readSource({ source, options }: Arguments): Promise<string | undefined> {
  if (source === undefined && !options.file)
    throw new GateError('there is no condition: give one, or --file; see --help')
  return source === '-' ? decodeText(await collectBytes(process.stdin, 'standard input')) : source
}

function print(session: Session, outcome: Outcome, { switches, command, summary }: Arguments): void {
  const report = session.report(outcome, 'log')
  const warnings = [...report.warnings, ...(summary ? appendSummary(session.report(outcome, 'summary')) : [])]
  if (switches.has('json')) return stdout.writeLines([inertJson(session.report(outcome, 'output'), 2)])
  if (!switches.has('quiet')) {
    const isValid = switches.has('validate') && report.passed
    // A command that follows has standard output to itself.
    writeTree(
      command.length > 0 ? stderr : stdout,
      isValid ? [`✓ ${report.reason}`] : treeLines(report.checks),
    )
    stderr.writeLines(warnings.map((message) => `warning: ${message}`))
  }
  if (report.error) stderr.writeLines([`error: ${reasonWithPlace(report)}`, ...excerptLines(report.error)])
}

async function evaluateAndPrint(args: Arguments): Promise<number> {
  const source = await readSource(args)
  const watch = watchProcess()
  const session = new Session(
    args.switches.has('quiet') ? { line: () => undefined } : progressSink(),
    process.cwd(),
  )
  const outcome = await session.run(source, { ...args.options, signal: watch.signal })
  watch.release()
  print(session, outcome, args)
  if (watch.received) return (await import('./follow-up.js')).statusOfSignal(watch.received)
  if (outcome.result === 'error') return 2
  if (outcome.result === 'false')
    return fails(outcome, args.failOnFalse ?? (args.command.length > 0 || undefined)) ? 1 : 0
  if (args.command.length === 0 || args.options.validate) return 0
  return (await import('./follow-up.js')).runFollowUp(args.command)
}

async function main(argv: string[], version: string): Promise<number> {
  try {
    const args = parseArguments(argv)
    if (args.switches.has('version')) stdout.writeLines([version])
    else if (args.switches.has('help')) stdout.writeLines(await (await import('./help.js')).helpLines(args))
    else return await evaluateAndPrint(args)
    return 0
  } catch (error) {
    const switches: Arguments['switches'] = new Set(argv.includes('--json') ? ['json'] : [])
    print(new Session(progressSink(), process.cwd()), failedOutcome(error), {
      switches,
      options: {},
      command: [],
    })
    return 2
  }
}

export const runCli = async (version: string): Promise<never> =>
  exit(await main(process.argv.slice(2), version))

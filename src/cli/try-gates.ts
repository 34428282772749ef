// Runs the gates of a trial in turn, and prints what their steps would.
import type { RawReport } from '../engine/model/raw-report.js'
import { optionsOfInputs } from '../gate/inputs.js'
import type { Options } from '../gate/options.js'
import { failedReport } from '../gate/run.js'
import { fails, Session } from '../gate/session.js'
import { parseBoolean, parsePropertyLines, reportRoot } from '../gate/settings.js'
import type { StartCommand } from '../gate/start/command.js'
import { outputsOf } from '../report/outputs.js'
import { masked } from '../report/redact.js'
import type { Report } from '../report/types.js'
import { stdout } from '../shell/output.js'
import type { ProcessWatch } from '../shell/process.js'
import { GateError } from '../support/errors.js'
import { fieldsAt, textAt } from '../workflows/trial/data.js'
import { type FoundGates, nameOf } from '../workflows/trial/find.js'
import type { Simulation } from '../workflows/trial/simulation.js'
import { type Prepared, Steps } from '../workflows/trial/steps.js'
import type { Arguments } from './arguments.js'
import { print } from './print.js'
import { readSource } from './source.js'
import { progressSink } from './terminal.js'

export interface TrialReport {
  /** As `--json` prints it. */
  report: Report & { name: string; outputs: Record<string, string> }
  outputs: Map<string, string>
  hasFailed: boolean
}

/** These outputs repeat what the tree shows. `--json` still has them. */
const UNSHOWN_OUTPUTS = ['report', 'elapsed-ms', 'attempts', 'timed-out', 'properties']

const isVerbose = ({ switches }: Arguments): boolean => !switches.has('quiet') && !switches.has('json')

export function sessionFor({ switches }: Arguments, { given, token }: Simulation): Session {
  const session = new Session(
    switches.has('quiet') ? { line: () => undefined } : progressSink(),
    reportRoot(),
  )
  for (const name of Object.keys(fieldsAt(given, 'secrets')))
    session.addSecret(textAt(given, 'secrets', name) ?? '')
  session.addSecret(token ?? '')
  return session
}

/** The step's own options, overridden by the flags. */
function optionsOf(
  { inputs, env }: Prepared,
  { options: flags, switches }: Arguments,
  { token }: Simulation,
): Options {
  const own = optionsOfInputs((name) => inputs.get(name) ?? '')
  const waits = switches.has('wait') || flags.wait
  return {
    ...own,
    ...(!waits && { wait: undefined, stableFor: undefined, start: undefined }),
    ...Object.fromEntries(Object.entries(flags).filter(([, value]) => value)),
    properties: {
      ...Object.fromEntries(parsePropertyLines(inputs.get('properties') ?? '')),
      ...(flags.properties as object),
    },
    plugins: [...(own.plugins ?? []), ...(flags.plugins ?? [])],
    token: (!flags.token && own.token) || token,
    env,
  }
}

export class Trial {
  /** As in a job, start commands keep running through the later gates. */
  readonly started: StartCommand[] = []

  /** The assumptions that have matched. With several gates, each needs to match in only one. */
  private matched?: Set<string>

  constructor(
    private readonly args: Arguments,
    private readonly simulation: Simulation,
    private readonly watch: ProcessWatch,
  ) {}

  async source(): Promise<TrialReport[]> {
    const { args, simulation, watch } = this
    const inputs = new Map([['condition', (await readSource(args, watch.signal)) ?? '']])
    return [await this.gate('source', () => ({ inputs, env: simulation.env }))]
  }

  async workflow({ workflow, gates }: FoundGates): Promise<TrialReport[]> {
    const steps = new Steps(workflow, this.simulation)
    const all: TrialReport[] = []
    if (gates.length > 1) this.matched = new Set()
    for (const gate of gates) {
      this.watch.signal.throwIfAborted()
      const isSkipped = this.args.step === undefined && steps.isSkipped(gate)
      this.say(sessionFor(this.args, this.simulation), [
        `gate: ${nameOf(gate)}${isSkipped ? ' is skipped by its if' : ''}`,
      ])
      if (isSkipped) continue
      const tried = await this.gate(nameOf(gate), (warn) => steps.prepare(gate, warn))
      steps.record(gate, tried.outputs, tried.hasFailed)
      all.push(tried)
    }
    if (all.length === 0)
      throw new GateError('every gate is skipped on this event; --step runs one all the same')
    const unmatched = Object.keys(this.args.options.assume ?? {}).find(
      (name) => this.matched?.has(name) === false,
    )
    if (unmatched !== undefined && all.every(({ report }) => report.result !== 'error'))
      throw new GateError(`assume: no gate that ran has a function or entry ${unmatched}`)
    return all
  }

  private async gate(
    name: string,
    prepare: (warn: (message: string) => void) => Prepared,
  ): Promise<TrialReport> {
    const { args, simulation, watch } = this
    const session = sessionFor(args, simulation)
    let started: StartCommand | undefined
    let rawReport: RawReport
    let failOnFalse = args.failOnFalse
    try {
      const step = prepare((message) => session.warn(message))
      failOnFalse ??= parseBoolean('fail-on-false', step.inputs.get('fail-on-false'))
      const options = optionsOf(step, args, simulation)
      const host = { matched: this.matched, onStart: (command: StartCommand) => (started = command) }
      rawReport = await session.run(step.inputs.get('condition'), { ...options, signal: watch.signal, host })
      if (started) this.started.push(started)
      const isCutShort = (['start', 'wait'] as const).some(
        (input) => step.inputs.get(input) && !options[input],
      )
      if (isCutShort && rawReport.result !== 'true')
        session.warn("this was one attempt, without the step's wait and start; --wait uses them")
    } catch (error) {
      rawReport = failedReport(error)
    }
    const report = session.report(rawReport, 'output')
    const further = started && { 'start-pid': String(started.pid), 'start-log': started.log }
    const { outputs, warnings } = outputsOf(report, further, rawReport.unset)
    for (const message of warnings) session.warn(message)
    if (!args.switches.has('json')) print(session, rawReport, args)
    const shown = [...outputs].filter(([output]) => !UNSHOWN_OUTPUTS.includes(output))
    this.say(session, ['outputs:', ...shown.map(([output, value]) => `  ${output}=${value}`)])
    const safe = (entries: Iterable<[string, string]>): Record<string, string> =>
      Object.fromEntries(
        Array.from(entries, ([key, text]) => [key, masked(text, session.log.secretsIn(text))]),
      )
    const [values, properties] = [safe(rawReport.values ?? []), safe(rawReport.properties)]
    return {
      report: { name, ...report, values, properties, outputs: safe(outputs) },
      outputs,
      hasFailed: fails(rawReport, failOnFalse),
    }
  }

  private say({ log }: Session, lines: string[]): void {
    if (isVerbose(this.args)) stdout.writeLines(lines.map((line) => log.line(line)))
  }
}

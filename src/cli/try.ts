// `antgate try`, and the flags that simulate an event.
import { workingDirectoryOf } from '../gate/settings.js'
import { toSafeJson } from '../report/escape.js'
import { stderr, stdout } from '../shell/output.js'
import type { ProcessWatch } from '../shell/process.js'
import { GateError } from '../support/errors.js'
import { gitIn } from '../workflows/trial/clone.js'
import { findGates, isFile } from '../workflows/trial/find.js'
import { type Simulation, withSimulation } from '../workflows/trial/simulation.js'
import type { Arguments } from './arguments.js'
import { printAssumed } from './print.js'
import { sessionFor, Trial, type TrialReport } from './try-gates.js'

function announce(args: Arguments, simulation: Simulation): void {
  if (args.switches.has('quiet')) return
  const { log } = sessionFor(args, simulation)
  const lines = [`event: ${simulation.description}`, ...simulation.warnings.map((each) => `warning: ${each}`)]
  stderr.writeLines(lines.map((line) => log.line(line)))
}

function printTotal(all: TrialReport[], args: Arguments): number {
  const result =
    (['error', 'false'] as const).find((each) => all.some(({ report }) => report.result === each)) ?? 'true'
  const gates = all.map(({ report }) => report)
  const assumed = [...new Set(gates.flatMap((gate) => gate.assumed ?? []))]
  if (args.switches.has('json'))
    stdout.writeLines([toSafeJson({ result, passed: result === 'true', assumed, gates }, 2)])
  if (all.some(({ hasFailed }) => hasFailed)) return result === 'error' ? 2 : 1
  printAssumed(assumed, args)
  return 0
}

/** Resolves to the exit status. Without the word `try`, `evaluate` runs the source as usual, on the simulated event. */
export async function runTrial(
  given: Arguments,
  watch: ProcessWatch,
  evaluate: (args: Arguments) => Promise<number>,
): Promise<number> {
  const { subcommand, source, options, step } = given
  const { signal } = watch
  const isTry = subcommand === 'try'
  if (isTry && given.command.length > 0) throw new GateError('try runs no command after --')
  if (isTry && source === undefined && !options.file)
    throw new GateError('try needs a workflow, as in: antgate try release.yml')
  const folder = workingDirectoryOf(options, {})
  const here = (await gitIn(folder, process.env, signal)('rev-parse', '--show-toplevel')) ?? folder
  const found = isTry && source !== undefined ? await findGates(source, step, here) : undefined
  if (step !== undefined && !found)
    throw new GateError('--step is for a workflow, as in: antgate try release.yml --step ID')
  const isSourceFile = isTry && !found && source !== undefined && isFile(source)
  const args = {
    ...given,
    source: isSourceFile ? undefined : source,
    // A step's paths start at the repository's folder, but a flag's at the current one.
    options: {
      ...options,
      workingDirectory: options.workingDirectory && folder,
      file: isSourceFile ? source : options.file,
    },
  }

  const setting = { root: here, ...found, env: process.env, token: options.token, signal }
  return withSimulation(args.event, setting, async (simulation) => {
    announce(args, simulation)
    if (!isTry)
      return evaluate({ ...args, options: { ...options, env: simulation.env, token: simulation.token } })
    const trial = new Trial(args, simulation, watch)
    try {
      const all = await (found ? trial.workflow(found) : trial.source())
      signal.throwIfAborted()
      return printTotal(all, args)
    } finally {
      await Promise.all(trial.started.map((command) => command.stop()))
    }
  })
}

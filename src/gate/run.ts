import { readMarks } from '../engine/state/occurrences.js'
import { runUnits } from '../engine/evaluating/run-units.js'
import type { UnitOptions } from '../engine/evaluating/retry-unit.js'
import type { RawReport } from '../engine/model/raw-report.js'
import { Run } from '../engine/declaring/project.js'
import type { Secrets } from '../engine/state/secrets.js'
import { elementsFor, loadAllElements } from '../registry/index.js'
import { errorOf, GateError, messageOf, problemOf, toGateError } from '../support/errors.js'
import { catchUpOnEvents, unlessAborted } from '../support/timers.js'
import { parseSource } from '../syntax/parse.js'
import { basedirOf } from '../tasks/project/build.js'
import { placeOf } from '../support/position.js'
import { type Problem, severityOf } from '../support/problems.js'
import { checkSource } from './check-source.js'
import { isBuiltInProperty, propertySources } from './property-sources.js'
import { withCustomConditions } from './custom.js'
import type { Options } from './options.js'
import { givenProperties, loadSource, requireFolder, timingOf, workingDirectoryOf } from './settings.js'
import { treesOf, toRetryUnits } from './retry-units.js'

/** Receives an evaluation's messages. They are raw, so the receiver must redact them with `secrets`. */
export interface Observer extends Pick<UnitOptions, 'onEcho' | 'onProgress'> {
  secrets: Secrets
  onWarning(message: string): void
}

export const failedReport = (error: unknown): RawReport => ({
  ...NOTHING_RAN,
  result: 'error',
  error: toGateError(error),
})

const NOTHING_RAN: RawReport = {
  result: 'true',
  checks: [],
  isChecklist: false,
  onlySetsOutputs: false,
  properties: new Map(),
  elapsedMs: 0,
}

function validated(problems: Problem[], strict = false): RawReport {
  const inOrder = problems.toSorted((a, b) => placeOf(a.at).line - placeOf(b.at).line)
  const first = inOrder.find(({ code }) => severityOf(code) === 'error') ?? (strict ? inOrder[0] : undefined)
  return { ...(first ? failedReport(errorOf(first)) : NOTHING_RAN), problems }
}

/** Returns the checker's errors that the run did not reach. */
const unreached = (problems: Problem[], { checks }: RawReport): Problem[] =>
  problems.filter(
    ({ code, message }) =>
      severityOf(code) === 'error' &&
      !checks.some(({ error }) => error && readMarks(error.message).text.includes(readMarks(message).text)),
  )

async function runSource(text: string | undefined, options: Options, observer: Observer): Promise<RawReport> {
  const warn = (message: string): void => observer.onWarning(message)
  const env = options.env ?? process.env
  const token = options.token || env.GITHUB_TOKEN || env.GH_TOKEN || undefined
  if (token) observer.secrets.add(token, 'credential')
  const timing = timingOf(options, warn)
  const start = { basedir: workingDirectoryOf(options, env), platform: process.platform }
  // A pipe or a plugin may never finish loading.
  const source = await unlessAborted(loadSource(text, options, start, warn), options.signal)
  const syntaxProblems: Problem[] = []
  const addSyntaxProblem = (error: unknown): undefined =>
    void syntaxProblems.push(problemOf(error, 'syntax', { source, offset: 0 }))
  const parsed = await (options.validate
    ? parseSource(source, addSyntaxProblem).catch(addSyntaxProblem)
    : parseSource(source))
  if (!parsed) return validated(syntaxProblems)

  const elements = parsed.kind === 'single' && parsed.body.syntax === 'xml' ? parsed.body.elements : []
  const isSupervised = options.start?.trim() || options.abortIf?.trim()
  const supervisor = isSupervised
    ? await (await import('./supervisor.js')).createSupervisor(options, parsed)
    : undefined
  const trees = [...treesOf(parsed), ...(supervisor?.trees ?? [])]
  const builtIn = await (options.target ? loadAllElements() : elementsFor(trees))
  const registry = await unlessAborted(
    withCustomConditions(builtIn, options.plugins ?? [], start),
    options.signal,
  )
  const { assume, host } = options
  const assumptions =
    assume &&
    new (await import('./assume/assumptions.js')).Assumptions(assume, parsed, registry, host?.matched)
  const run = new Run(
    {
      platform: start.platform,
      workingDirectory: start.basedir,
      basedir: basedirOf(elements, start),
      registry: assumptions?.registry ?? registry,
      env,
      github: { token, checkRunId: options.checkRunId || undefined },
      secrets: observer.secrets,
      strict: options.strict ?? false,
      warn,
    },
    propertySources,
  )
  run.give(await unlessAborted(givenProperties(options, run), options.signal))
  supervisor?.declareProperties(run)
  requireFolder('basedir', run.basedir)

  const { validate = false, signal } = options
  const target = options.target || undefined
  const scope = {
    run,
    registry: run.registry,
    isRun: !validate,
    knowsProperties: !validate,
    isBuiltIn: (name: string) => isBuiltInProperty(name) || run.defaults.has(name),
  }
  const { parts, problems, fatalError } = await unlessAborted(
    checkSource((await assumptions?.withEntries(scope)) ?? parsed, { ...scope, target }),
    signal,
  )
  if (fatalError && !validate) throw fatalError
  const folded = parsed.kind === 'checklist' && !validate ? parsed.doubt : undefined
  if (folded && run.strict) throw folded
  if (folded?.at) warn(`line ${placeOf(folded.at).line}: ${folded.message}`)
  const runAll = (await supervisor?.prepare(scope)) ?? runUnits
  assumptions?.requireReadable()
  const requireMatched = (): void => (host?.matched ? undefined : assumptions?.requireMatched())
  // XML can import or define elements at run time, so its assumptions are matched only after the run.
  if (!fatalError && syntaxProblems.length === 0 && trees.every(({ syntax }) => syntax !== 'xml'))
    requireMatched()
  if (validate) return validated([...syntaxProblems, ...problems], run.strict)
  const rawReport = await runAll(toRetryUnits(parts, target, run), run, { ...timing, ...observer, signal })
  if (rawReport.result !== 'error') requireMatched()
  return {
    ...rawReport,
    problems: unreached(problems, rawReport),
    assumed: assumptions && [...assumptions.used],
  }
}

/** Reads, checks and evaluates a source. It never rejects: any failure becomes the report's error. */
export async function runGate(
  text: string | undefined,
  options: Options,
  observer: Observer,
): Promise<RawReport> {
  const rawReport = await runSource(text, options, observer).catch(failedReport)
  if (options.signal) await catchUpOnEvents()
  if (!options.signal?.aborted) return rawReport
  const { reason } = options.signal as { reason: unknown }
  const error = reason instanceof GateError ? reason : new GateError(`cancelled: ${messageOf(reason)}`)
  return { ...rawReport, result: 'error', error }
}

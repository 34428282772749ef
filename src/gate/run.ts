import { type CheckOptions, runSubjects } from '../engine/evaluating/checks.js'
import type { Outcome } from '../engine/answers/outcome.js'
import { Run } from '../engine/declaring/project.js'
import type { Secrets } from '../engine/state/secrets.js'
import { elementsFor, loadAllElements } from '../registry/index.js'
import { GateError, messageOf, toGateError } from '../support/errors.js'
import { catchUpOnEvents, unlessAborted } from '../support/timers.js'
import { parseSource } from '../syntax/parse.js'
import { basedirOf } from '../tasks/project/build.js'
import { propertySources } from './property-sources.js'
import { withCustomConditions } from './custom.js'
import type { Options } from './options.js'
import { givenProperties, loadSource, requireFolder, timingOf, workingDirectoryOf } from './settings.js'
import { treesOf, subjectsOf } from './subjects.js'

/** Where an evaluation's messages go. They are raw: whoever shows them must redact them with `secrets`. */
export interface Observer extends Pick<CheckOptions, 'onEcho' | 'onProgress'> {
  secrets: Secrets
  onWarning(message: string): void
}

export const failedOutcome = (error: unknown): Outcome => ({
  ...NOTHING_RAN,
  result: 'error',
  error: toGateError(error),
})

const NOTHING_RAN: Outcome = {
  result: 'true',
  checks: [],
  isChecklist: false,
  onlySetsOutputs: false,
  properties: new Map(),
  elapsedMs: 0,
}

async function runSource(text: string | undefined, options: Options, observer: Observer): Promise<Outcome> {
  const warn = (message: string): void => observer.onWarning(message)
  const env = options.env ?? process.env
  const token = options.token || env.GITHUB_TOKEN || env.GH_TOKEN || undefined
  if (token) observer.secrets.add(token, 'credential')
  const timing = timingOf(options, warn)
  const start = { basedir: workingDirectoryOf(options, env), platform: process.platform }
  // A pipe or a plugin may never finish loading.
  const parsed = await parseSource(
    await unlessAborted(loadSource(text, options, start, warn), options.signal),
  )

  const elements = parsed.kind === 'single' && parsed.body.syntax === 'xml' ? parsed.body.elements : []
  const isSupervised = options.start?.trim() || options.abortIf?.trim()
  const supervisor = isSupervised
    ? await (await import('./supervisor.js')).supervisorOf(options, parsed)
    : undefined
  const trees = [...treesOf(parsed), ...(supervisor?.trees ?? [])]
  const builtIn = await (options.target ? loadAllElements() : elementsFor(trees))
  const run = new Run(
    {
      platform: start.platform,
      workingDirectory: start.basedir,
      basedir: basedirOf(elements, start),
      registry: await unlessAborted(
        withCustomConditions(builtIn, options.plugins ?? [], start),
        options.signal,
      ),
      env,
      github: { token, checkRunId: options.checkRunId || undefined },
      secrets: observer.secrets,
      strict: options.strict ?? false,
      warn,
    },
    propertySources,
  )
  run.give(await unlessAborted(givenProperties(options, run), options.signal))
  requireFolder('basedir', run.basedir)

  const subjects = subjectsOf(parsed, options.target || undefined, { ...run, thorough: options.validate })
  const runAll = supervisor?.validated(run) ?? runSubjects
  if (options.validate) return NOTHING_RAN
  return runAll(subjects, run, { ...timing, ...observer, signal: options.signal })
}

/** Reads, checks and evaluates a source. It never rejects: whatever goes wrong is the outcome's error. */
export async function runGate(
  text: string | undefined,
  options: Options,
  observer: Observer,
): Promise<Outcome> {
  const outcome = await runSource(text, options, observer).catch(failedOutcome)
  if (options.signal) await catchUpOnEvents()
  if (!options.signal?.aborted) return outcome
  const { reason } = options.signal as { reason: unknown }
  const error = reason instanceof GateError ? reason : new GateError(`cancelled: ${messageOf(reason)}`)
  return { ...outcome, result: 'error', error }
}

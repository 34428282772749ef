// `antgate check`: finds the gates in a repository's files and reports their problems. It runs nothing.
import fs from 'node:fs'
import path from 'node:path'
import { Secrets } from '../../engine/state/secrets.js'
import { checkWithoutRun } from '../../gate/check.js'
import { describeProblems } from '../../report/problems.js'
import { Redactor } from '../../report/redact.js'
import type { SourceProblem } from '../../report/types.js'
import { GateError, messageOf, problemOf } from '../../support/errors.js'
import { placeOf, type Source } from '../../support/position.js'
import type { Problem } from '../../support/problems.js'
import { pauseIfBusy } from '../../support/timers.js'
import { gatesOf } from '../gates.js'
import { type Gate, type GateInWorkflow, inputOf, reporter } from './gate.js'
import { checkInputs, USE_BLOCK } from './inputs.js'
import { checkJob } from './job.js'
import { checkNames } from './names.js'
import { checkReaders, type Outputs, outputsOf } from './outputs.js'
import { gateFilesIn, isYaml, parseOnce, readSource, Repository, rootOf } from './repository.js'
import { checkFile, checkInline, checkPasted, stepsNaming } from './source.js'
import { checkTriggers } from './triggers.js'

export interface FileCheck {
  problems: Problem[]
  gates: number
  /** The gate files that its steps name. They have been checked too. */
  followed: string[]
}

async function checkGate(gate: Gate, result: FileCheck): Promise<Outputs> {
  if (!checkInputs(gate)) return outputsOf(gate, undefined)
  const [condition, file, abortIf, start] = ['condition', 'file', 'abort-if', 'start'].map((name) =>
    inputOf(gate, name),
  )
  if (start) checkPasted(gate, 'start', start)
  const found = condition
    ? await checkInline(gate, 'condition', condition)
    : file && (await checkFile(gate, file))
  const guard = abortIf && (await checkInline(gate, 'abort-if', abortIf))
  const sources = [found, guard].flatMap((each) => each ?? [])
  for (const { problems } of sources) result.problems = result.problems.concat(problems)
  if (found?.file) result.followed.push(found.file)
  const usage = {
    reads: sources.flatMap((each) => each.usage.reads),
    calls: sources.flatMap((each) => each.usage.calls),
  }
  const name = path.basename(found?.file ?? '')
  const isShared =
    name !== '' &&
    (gate.workflow.source.text.split(name).length > 2 ||
      gate.repository
        .workflows()
        .some(({ source }) => source.file !== gate.workflow.source.file && source.text.includes(name)))
  const checked = { ...gate, usage, isShared }
  checkJob(checked)
  checkTriggers(checked)
  checkNames(checked)
  return outputsOf(gate, found)
}

/** The outputs of one gate, whatever its problems. */
export const outputsOfStep = (gate: GateInWorkflow): Promise<Outputs> =>
  checkGate({ ...gate, gates: new Map(), report: () => undefined }, { problems: [], gates: 1, followed: [] })

async function checkWorkflow(
  source: Source,
  repository: Repository,
  signal?: AbortSignal,
): Promise<FileCheck> {
  const workflow = parseOnce(source)
  const gates = gatesOf(workflow, repository.root)
  const result: FileCheck = { problems: [], gates: gates.length, followed: [] }
  const found: Problem[] = []
  const report = reporter(found)
  const outputs: Outputs[] = []
  const byNode = new Map(gates.map((step) => [step.node, step]))
  for (const step of gates) {
    await pauseIfBusy(signal)
    outputs.push(await checkGate({ step, workflow, repository, gates: byNode, report }, result))
  }
  if (gates.length > 0) checkReaders(workflow, outputs, report)
  return { ...result, problems: [...result.problems, ...found] }
}

/** A gate file has no known properties. It may use plugins if any step that names it has them. */
async function checkGateFile(source: Source, repository: Repository): Promise<FileCheck> {
  const hasPlugins = stepsNaming(source.file ?? '', repository).some(({ step }) => step.inputs.has('plugins'))
  const { problems } = await checkWithoutRun(source, { plugins: hasPlugins ? ['any'] : [] })
  return { problems, gates: 1, followed: [] }
}

/** `# antgate-ignore CODE` silences its own line, or the next line if the comment is alone on its line. */
function isIgnored({ code, at }: Problem): boolean {
  while (at.source.origin) at = at.source.origin(at.offset)
  const { text } = at.source
  if (!text.includes('antgate-ignore')) return false
  const { lineText, column } = placeOf(at)
  const start = at.offset - column + 1
  const above = start > 0 ? placeOf({ ...at, offset: start - 1 }).lineText : ''
  const names = (line: string): boolean =>
    /(?:#|<!--)\s*antgate-ignore\s+([\w ,-]+)/.exec(line)?.[1]?.split(/[ ,]+/).includes(code) ?? false
  return names(lineText) || (/^\s*(#|<!--|[\w-]+:\s*[|>])/.test(above) && names(above))
}

/** Checks one file, whose text may be newer than what is on disk. */
export async function checkText(
  source: Source,
  repository: Repository,
  signal?: AbortSignal,
): Promise<FileCheck> {
  const result = await (
    isYaml(source.file ?? '') ? checkWorkflow(source, repository, signal) : checkGateFile(source, repository)
  ).catch((error: unknown): FileCheck => {
    if (!(error instanceof GateError) || !error.at) throw error
    const problem = problemOf(error, 'yaml', error.at)
    if (/^\s*condition: /.test(placeOf(error.at).lineText)) problem.message += `; ${USE_BLOCK}`
    return { problems: [problem], gates: 0, followed: [] }
  })
  return { ...result, problems: result.problems.filter((problem) => !isIgnored(problem)) }
}

export interface CheckResult {
  problems: SourceProblem[]
  gates: number
  /** What could not be checked, and why. */
  failures: string[]
}

/** `paths` are files or folders, relative to `folder`. With none, the whole repository around `folder` is checked. */
export async function checkPaths(paths: string[], folder: string, signal: AbortSignal): Promise<CheckResult> {
  const failures: string[] = []
  const files = (paths.length > 0 ? paths : [rootOf(folder)]).flatMap((given) => {
    const file = path.resolve(folder, given)
    const stats = fs.statSync(file, { throwIfNoEntry: false })
    if (stats?.isDirectory()) return gateFilesIn(file)
    const inWorkflows = path.join(rootOf(folder), '.github', 'workflows', given)
    if (stats?.isFile() || (!stats && isYaml(given) && fs.existsSync(inWorkflows)))
      return stats ? file : inWorkflows
    failures.push(stats ? `${given} is not a file` : `${given} does not exist`)
    return []
  })
  const repositories = new Map<string, Repository>()
  const [found, followed]: [FileCheck[], Set<string>] = [[], new Set()]
  // Workflows come first, since a gate file is checked more exactly as part of the step that names it.
  for (const file of new Set([...files.filter(isYaml), ...files])) {
    if (followed.has(file)) continue
    await pauseIfBusy(signal)
    const root = rootOf(path.dirname(file))
    const repository = repositories.get(root) ?? new Repository(root)
    repositories.set(root, repository)
    try {
      const result = await checkText(readSource(file), repository, signal)
      found.push(result)
      for (const each of result.followed) followed.add(each)
    } catch (error) {
      signal.throwIfAborted()
      failures.push(`${path.relative(folder, file)} could not be checked: ${messageOf(error)}`)
    }
  }
  const redactor = new Redactor(new Secrets(), 'log')
  const gates = found.reduce((sum, each) => sum + each.gates, 0)
  const problems = describeProblems(
    found.flatMap((each) => each.problems),
    { redactor, root: folder },
  )
  if (gates + problems.length + failures.length === 0)
    failures.push('found no gate: no step that uses antgate, and no .gate file')
  return { problems, gates, failures: failures.map((failure) => redactor.line(failure)) }
}

export function statusOf({ problems, failures }: CheckResult, isStrict: boolean): 0 | 1 | 2 {
  if (failures.length > 0) return 2
  return problems.some(({ severity }) => isStrict || severity === 'error') ? 1 : 0
}

// Checks the sources of a gate step, taking YAML's folding and `${{ }}` into account.
import path from 'node:path'
import type { Usage } from '../../engine/checking/scope.js'
import { checkWithoutRun } from '../../gate/check.js'
import type { Checked } from '../../gate/check-source.js'
import { parsePropertyLines } from '../../gate/settings.js'
import { messageOf } from '../../support/errors.js'
import type { Source } from '../../support/position.js'
import { firstContent, splitChecklist } from '../../syntax/checklist.js'
import { type Expression, expressionsIn, referencesIn } from '../expressions.js'
import { gatesOf } from '../gates.js'
import { sourceOf, textOf, type YamlScalar } from '../yaml.js'
import { type Gate, type GateInWorkflow, inputOf, isComputed, rangeOf } from './gate.js'
import type { Repository } from './repository.js'
import { contextTypesOf } from './triggers.js'

/** A checked source. There is none where `${{ }}` hides what the source will be. */
export interface CheckedSource extends Checked {
  usage: Usage
  file?: string
  /** The names of entries that could not be read. */
  unread: string[]
}

function nameInstead(expression: Expression, isShell: boolean): string {
  const [first, second] = referencesIn(expression)
  const name = first?.path.join('.') ?? ''
  const isPlain = !second && name === expression.body.trim()
  if (isPlain && !isShell && /^(github|runner|env)\./.test(name) && name !== 'github.token')
    return `write ${name} without the braces and quotes`
  const variable = (isPlain ? (first?.path.at(-1) ?? '') : 'value').toUpperCase().replace(/\W/g, '_')
  return `put it in the step's env as ${variable}, and write ${isShell ? `"$${variable}"` : `env.${variable}`}`
}

/**
 * Values that the runner generates, which cannot hold a quote. A shell command has no safer way to read most of
 * them, so it is allowed more.
 */
const HARMLESS = /^job\./
const HARMLESS_IN_SHELL =
  /^((job|runner|matrix|strategy)\.|github\.(sha|workspace|run_\w+|repository\w*|action_path|event_name|event\..*(number|id|sha))$)/

/** An input that is one whole expression is passed in on purpose. That is safe unless outsiders control its text. */
export function checkPasted(gate: Gate, name: string, scalar: YamlScalar): void {
  const source = sourceOf(scalar)
  for (const expression of expressionsIn(scalar)) {
    const { start, end, body } = expression
    const isWhole = scalar.text.trim().length === end - start
    if (isWhole && !/github\.(event\.(?!inputs)|head_ref)/.test(body)) continue
    const harmless = name === 'start' ? HARMLESS_IN_SHELL : HARMLESS
    if (expression.tree && referencesIn(expression).every(({ path }) => harmless.test(path.join('.'))))
      continue
    const message = `\${{ ${body.trim()} }} is pasted into ${name} as code, so a quote in it changes what runs; ${nameInstead(expression, name === 'start')}`
    gate.report('pasted-expression', message, { at: { source, offset: start }, end })
  }
}

/** The text with its folded line breaks restored, if folding changed its meaning. */
function unfolded(scalar: YamlScalar): string | undefined {
  const { text, style, at, end } = scalar
  if (style === 'literal' || !at.source.text.slice(at.offset, end.offset).includes('\n')) return undefined
  const offsets = scalar.offsets()
  const lines = text.replace(/ /g, (space, index: number) =>
    /[\r\n]/.test(at.source.text.charAt(offsets[index] ?? -1)) ? '\n' : space,
  )
  const entriesIn = (each: string): number =>
    firstContent({ text: each })?.isEntry ? splitChecklist({ text: each }, () => undefined).length : 0
  const codeOf = (each: string): string =>
    each.replace(/('[^'\n]*'|"[^"\n]*")|(?<!\S)#.*/g, '$1').replace(/\s/g, '')
  const swallows =
    !text.trimStart().startsWith('<') && codeOf(lines) !== codeOf(text) && /(?<!\S)#/.test(text)
  return entriesIn(lines) > Math.max(entriesIn(text), 1) || swallows ? lines : undefined
}

/** Blanks out the entries that hold a `${{ }}`. Undefined if a `${{ }}` could add whole entries. */
function withoutPasted(source: Source): { source: Source; blanked: number[] } | undefined {
  let { text } = source
  const blanked: number[] = []
  if (!text.includes('${{')) return { source, blanked }
  if (!firstContent(source)?.isEntry) return undefined
  for (const { from, to } of splitChecklist(source, () => undefined)) {
    if (!text.slice(from, to).includes('${{')) continue
    text = text.slice(0, from) + '?'.padEnd(to - from) + text.slice(to)
    blanked.push(from)
  }
  return /^\s*\$\{\{/m.test(text) ? undefined : { source: { ...source, text }, blanked }
}

export function propertiesOf(gate: GateInWorkflow): {
  properties: Record<string, string>
  knowsProperties: boolean
} {
  const text = inputOf(gate, 'properties')?.text ?? ''
  const lines = text.split('\n').filter((line) => /^[^$=]+=/.test(line))
  const isWhole = text.split('\n').every((line) => lines.includes(line) || /^\s*(#|$)/.test(line))
  try {
    const properties = Object.fromEntries(parsePropertyLines(lines.join('\n')))
    if (inputOf(gate, 'start')) properties['start.log'] ??= ''
    return { properties, knowsProperties: isWhole && !inputOf(gate, 'properties-file') }
  } catch {
    return { properties: {}, knowsProperties: false }
  }
}

async function checkText(
  gate: Gate,
  source: Source,
  target?: string,
): Promise<Omit<CheckedSource, 'unread'>> {
  const usage: Usage = { reads: [], calls: [] }
  const checked = await checkWithoutRun(source, {
    ...propertiesOf(gate),
    // Only the names matter, for example where the step sets a GITHUB_ variable of its own.
    env: Object.fromEntries(Array.from(gate.step.env.keys(), (name) => [name, ''])),
    plugins: inputOf(gate, 'plugins') && ['any'],
    target,
    usage,
    contextTypes: contextTypesOf(gate),
  })
  return { ...checked, usage }
}

export async function checkInline(
  gate: Gate,
  name: string,
  scalar: YamlScalar,
): Promise<CheckedSource | undefined> {
  checkPasted(gate, name, scalar)
  const lines = unfolded(scalar)
  if (lines !== undefined) {
    const header = scalar.style === 'folded' ? { at: scalar.at, end: scalar.at.offset + 1 } : undefined
    const message = `YAML joins these lines into one; write ${name}: | to keep them apart`
    gate.report('folded-lines', message, header ?? rangeOf(scalar), header && '|')
  }
  const readable = withoutPasted({ ...sourceOf(scalar), text: lines ?? scalar.text })
  if (!readable) return undefined
  const { source, blanked } = readable
  const found = await checkText(gate, source, name === 'condition' ? literalInput(gate, 'target') : undefined)
  // Drop the checker's guess about folded lines, since the YAML has shown whether they were folded.
  const problems = found.problems.filter(
    ({ code, at }) => code !== 'folded-lines' && !(at.source === source && blanked.includes(at.offset)),
  )
  const read = new Set(found.parts.map(({ entry }) => entry?.name))
  const names = firstContent(source)?.isEntry
    ? splitChecklist(source, () => undefined).map((entry) => entry.name)
    : []
  return { ...found, problems, unread: names.filter((each) => !read.has(each)) }
}

function literalInput(gate: Gate, name: string): string | undefined {
  const input = inputOf(gate, name)
  return input && !isComputed(input) ? input.text.trim() : undefined
}

/** The step's working directory, relative to the repository's root. Undefined if it is not known. */
export function folderOf(gate: Pick<Gate, 'step'>): string | undefined {
  const given = gate.step.inputs.get('working-directory')?.value
  const folder = path.posix.normalize(textOf(given)?.trim() || '.')
  return isComputed(given) || /^(\.\.|\/|\w:|~)/.test(folder) ? undefined : folder
}

/** The file that `file` names, where the repository has it. */
export function fileOf(gate: GateInWorkflow): string | undefined {
  const written = textOf(gate.step.inputs.get('file')?.value)?.trim() ?? ''
  const [, ofAction] = /^\$\{\{\s*github\.action_path\s*\}\}\/(.*)/.exec(written) ?? []
  const folder = folderOf(gate)
  if (ofAction)
    return gate.repository.fileAt(path.join(path.dirname(gate.workflow.source.file ?? ''), ofAction))
  return written && folder ? gate.repository.fileAt(path.posix.join(folder, written)) : undefined
}

/** The steps of the repository's workflows whose `file` is this one. */
export const stepsNaming = (file: string, repository: Repository): GateInWorkflow[] =>
  repository
    .workflows()
    .filter(({ source }) => source.text.includes(path.basename(file)))
    .flatMap((workflow) => gatesOf(workflow, repository.root).map((step) => ({ step, workflow, repository })))
    .filter((gate) => fileOf(gate) === file)

export async function checkFile(gate: Gate, scalar: YamlScalar): Promise<CheckedSource | undefined> {
  const file = fileOf(gate)
  if (!file) return undefined
  try {
    const found = await checkText(gate, gate.repository.read(file), literalInput(gate, 'target'))
    const target = inputOf(gate, 'target')
    // An error without a position is about the step's `target`.
    const place = target && found.fatalError && !found.fatalError.at ? rangeOf(target) : {}
    const problems = found.problems.map((each) =>
      each.message === found.fatalError?.message ? { ...each, ...place } : each,
    )
    return { ...found, problems, file, unread: [] }
  } catch (error) {
    return void gate.report(
      'bad-input',
      `${scalar.text} cannot be read: ${messageOf(error)}`,
      rangeOf(scalar),
    )
  }
}

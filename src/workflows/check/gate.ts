// One gate step, with what the rules need to know of the job around it.
import type { Call, Inferred } from '../../engine/declaring/call.js'
import type { Usage } from '../../engine/checking/scope.js'
import { literalText, placeOfValue } from '../../engine/declaring/call.js'
import type { Definition } from '../../engine/declaring/definition.js'
import type { AttributeType } from '../../engine/declaring/attributes.js'
import { splitItems } from '../../github/attributes.js'
import type { Code, Problem, SourceRange } from '../../support/problems.js'
import type { GateStep, Step, Workflow } from '../gates.js'
import { entriesOf, get, itemsOf, textOf, type YamlNode, type YamlScalar } from '../yaml.js'
import type { Repository } from './repository.js'

export interface GateInWorkflow {
  step: GateStep
  workflow: Workflow
  repository: Repository
}

export interface Gate extends GateInWorkflow {
  /** All the gates of its workflow, by their steps. */
  gates: ReadonlyMap<YamlNode, GateStep>
  report(code: Code, message: string, place: SourceRange, fix?: string): void
}

/** A gate whose source has been checked. */
export interface CheckedGate extends Gate {
  usage: Usage
  /** The source is a file that other steps use too, and they may provide what this step lacks. */
  isShared: boolean
}

export const reporter =
  (problems: Problem[]): Gate['report'] =>
  (code, message, { at, end }, fix) =>
    void problems.push({ code, message, at, end, fix })

export const rangeOf = (node: YamlNode): SourceRange => ({
  at: node.at,
  end: node.kind === 'scalar' ? node.end.offset : undefined,
})

export function inputOf({ step }: Pick<Gate, 'step'>, name: string): YamlScalar | undefined {
  const node = step.inputs.get(name)?.value
  return node?.kind === 'scalar' && node.text.trim() !== '' ? node : undefined
}

export const isComputed = (node: YamlNode | undefined): boolean => textOf(node)?.includes('${{') ?? false

export function scalarsIn(node: YamlNode | undefined): YamlScalar[] {
  if (node?.kind === 'scalar') return [node]
  return [...itemsOf(node), ...Array.from(entriesOf(node).values(), ({ value }) => value)].flatMap(scalarsIn)
}

/** Steps in the gate's own `parallel` group count as earlier, wherever they are written. */
export function earlierSteps({ step: { job, index, node } }: Gate): Step[] {
  const group = itemsOf(get(job.node, 'steps'))
    .map((each) => itemsOf(get(each, 'parallel')))
    .find((members) => members.includes(node))
  return job.steps.filter(
    (other) => other.index < index || (other.node !== node && group?.includes(other.node)),
  )
}

export const isCheckout = ({ uses = '' }: Step): boolean => /^actions\/checkout@/i.test(uses)

const startsProgram = ({ inputs }: GateStep): boolean =>
  ['start', 'plugins', 'file'].some((name) => inputs.has(name)) ||
  /\bcommand\b/.test(textOf(inputs.get('condition')?.value) ?? '')

/** The earlier steps that may create any file or set any variable. */
export const opaqueSteps = (gate: Gate): Step[] =>
  earlierSteps(gate).filter((step) => {
    const other = gate.gates.get(step.node)
    return other ? startsProgram(other) : !isCheckout(step) && !/^actions\/setup-/i.test(step.uses ?? '')
  })

/** Whether an earlier step mentions this word, and so may create the file or set the variable. */
export const isMentionedBefore = (gate: Gate, word: string): boolean =>
  opaqueSteps(gate).some(({ node }) =>
    ['run', 'with'].flatMap((key) => scalarsIn(get(node, key))).some(({ text }) => text.includes(word)),
  )

/**
 * Whether the job starts with an empty workspace. An action's caller, a container or a self-hosted runner may bring
 * files and variables.
 */
export function startsEmpty({ workflow, step: { job } }: Gate): boolean {
  const labels = scalarsIn(get(job.node, 'runs-on')).map(({ text }) => text)
  const matrix = scalarsIn(get(job.node, 'strategy')).map(({ text }) => text)
  const isHosted = (label: string): boolean =>
    /^(ubuntu|windows|macos)-/i.test(label) ||
    (label.includes('matrix.') && !matrix.some((text) => /self-hosted|\$\{\{/.test(text)))
  const hasVolumes = [...entriesOf(get(job.node, 'services')).values()].some(({ value }) =>
    get(value, 'volumes'),
  )
  return !workflow.isAction && !get(job.node, 'container') && !hasVolumes && labels.every(isHosted)
}

export interface Named {
  text: string
  /** Only the start of the text is known. */
  isPartial: boolean
  place: SourceRange
  /** The text is one whole literal, so a fix can replace it. */
  isWhole: boolean
  call: Call
  definition: Definition
}

function textsIn(known: Inferred): Pick<Named, 'text' | 'isPartial' | 'place' | 'isWhole'>[] {
  if (known.items) return known.items.flatMap(textsIn)
  const [literal, place] = [literalText(known), placeOfValue(known)]
  if (literal === undefined)
    return known.start ? [{ text: known.start, isPartial: true, place, isWhole: false }] : []
  return splitItems(literal).map((text) => ({
    text,
    isPartial: false,
    place,
    isWhole: known.literal !== undefined && text === literal,
  }))
}

/** The literal names of this kind in the gate's calls. Calls about another repository are left out. */
export const namedIn = ({ usage }: CheckedGate, kind: AttributeType['names']): Named[] =>
  usage.calls.flatMap(({ call, definition }) =>
    Object.entries(definition.attributes).flatMap(([key, { type }]) => {
      const known = type.names === kind && !call.argument('repo') ? call.argument(key) : undefined
      return known ? textsIn(known).map((each) => ({ ...each, call, definition })) : []
    }),
  )

export const placeOfCall = ({ element }: Call): SourceRange => ({
  at: element.at,
  end: element.syntax === 'expression' ? element.end : undefined,
})

/** A program may create files, and may be what reads the step's variables. */
export const runsProgram = (gate: CheckedGate): boolean =>
  inputOf(gate, 'start') !== undefined ||
  gate.usage.calls.some(({ definition }) => definition.name === 'command')

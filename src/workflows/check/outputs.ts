// The `${{ }}` that read a gate's outputs.
import { Binary, type Expr, Grouping, Literal, Logical, Unary } from '@actions/expressions/ast'
import { TASK } from '../../engine/declaring/kinds.js'
import { FIXED_OUTPUTS } from '../../engine/validating/check-names.js'
import { parseBoolean } from '../../gate/settings.js'
import { nearest, nearMissAmong } from '../../support/nearest.js'
import type { Position } from '../../support/position.js'
import type { SourceRange } from '../../support/problems.js'
import { expressionsIn, expressionsInIf, operandsOf, type Reference, referencesIn } from '../expressions.js'
import type { GateStep, Job, Workflow } from '../gates.js'
import { entriesOf, get, sourceOf, textOf, type YamlNode, type YamlScalar } from '../yaml.js'
import { type Gate, inputOf, isComputed, scalarsIn } from './gate.js'
import type { CheckedSource } from './source.js'

interface Output {
  name: string
  isTruth: boolean
  /** The step fails if this output is false. */
  failsStep: boolean
  /** The entry that sets it. */
  at?: Position
}

/** A gate's outputs by their lower-case names, and whether the list is complete. */
export interface Outputs {
  step: GateStep
  known: Map<string, Output>
  isWhole: boolean
}

function failsOnFalse(gate: Gate): boolean {
  const given = inputOf(gate, 'fail-on-false')
  const goesOn = [gate.step.node, gate.step.job.node].some((node) => get(node, 'continue-on-error'))
  try {
    return !goesOn && !isComputed(given) && parseBoolean('', given?.text) !== false
  } catch {
    return false
  }
}

export function outputsOf(gate: Gate, found: CheckedSource | undefined): Outputs {
  const { parts = [], unread = [] } = found ?? {}
  const isXml = parts.some(({ body }) => body.syntax === 'xml')
  // XML sets outputs of any name: properties, and the ids of checks.
  const isOpen = parts.some(({ nodes }) => nodes.some(({ definition, id }) => definition.kind === TASK || id))
  const fails = found !== undefined && !isXml && failsOnFalse(gate)
  const plain = (name: string): Output => ({ name, isTruth: name === 'timed-out', failsStep: false })
  const all = [
    ...[...FIXED_OUTPUTS, 'passed', 'start-pid', 'start-log', ...unread].map(plain),
    { name: 'result', isTruth: true, failsStep: fails },
    ...parts.flatMap(({ entry, type }): Output[] =>
      entry
        ? [
            {
              name: entry.name,
              at: entry.at,
              isTruth: !entry.isValue || type?.kinds.join() === 'truth',
              failsStep: fails && !entry.isValue && !entry.advisory,
            },
          ]
        : [],
    ),
  ]
  const isRead =
    parts.length + unread.length > 0 && !(found?.file && found.problems.some(({ code }) => code === 'syntax'))
  return {
    step: gate.step,
    known: new Map(all.map((output) => [output.name.toLowerCase(), output])),
    isWhole: isRead && !isOpen,
  }
}

interface Read extends Reference {
  /** The range of the output's name. */
  place: SourceRange
  isAsTruth: boolean
  /** The read is in an `if:` that is true only while no step has failed. */
  needsSuccess: boolean
}

/** The nodes whose value is used only as true or false. */
function truthsIn(node: Expr, isTruth: boolean): Expr[] {
  const operands = operandsOf(node)
  const isAnd = node instanceof Logical && node.operator.lexeme === '&&'
  const isInherited = isTruth && (node instanceof Logical || node instanceof Grouping)
  const inner = operands.flatMap((operand, index) =>
    truthsIn(operand, isInherited || node instanceof Unary || (isAnd && index < operands.length - 1)),
  )
  return isTruth ? [node, ...inner] : inner
}

function readsIn(scalar: YamlScalar, isIf: boolean): Read[] {
  if (!/outputs/i.test(scalar.text)) return []
  const source = sourceOf(scalar)
  const needsSuccess = isIf && !/\b(always|cancelled|failure|success)\s*\(/i.test(scalar.text)
  return (isIf ? expressionsInIf : expressionsIn)(scalar).flatMap((expression) => {
    const isWhole = scalar.text.trim().length <= expression.end - expression.start
    const truths = expression.tree ? truthsIn(expression.tree, isIf && isWhole) : []
    const references = referencesIn(expression)
    const keyOf = (path: string[]): string => path.join().toLowerCase()
    // Where the expression also compares the output, a bare use only tests whether the gate has run.
    const isTested = (path: string[]): boolean =>
      references.some((other) => keyOf(other.path) === keyOf(path) && !truths.includes(other.node))
    return references.flatMap((reference) => {
      const { path, offset, node } = reference
      if (path.length !== 4 || path[2]?.toLowerCase() !== 'outputs') return []
      const name = path[3] ?? ''
      const start = scalar.text.indexOf(name, scalar.text.indexOf(path[2], offset) + path[2].length)
      const place = {
        at: { source, offset: start < 0 ? offset : start },
        end: start < 0 ? undefined : start + name.length,
      }
      return [{ ...reference, place, isAsTruth: truths.includes(node) && !isTested(path), needsSuccess }]
    })
  })
}

const readsOf = (node: YamlNode | undefined, except?: string): Read[] =>
  [...entriesOf(node)].flatMap(([key, { value }]) =>
    key === except ? [] : scalarsIn(value).flatMap((scalar) => readsIn(scalar, key === 'if')),
  )

const readsInJob = ({ node, steps }: Job): Read[] => [
  ...readsOf(node, 'steps'),
  ...steps.flatMap((step) => readsOf(step.node)),
]

function checkUse(read: Read, { isTruth, failsStep }: Output, report: Gate['report']): void {
  const { path, parent, node, place } = read
  const name = path.join('.')
  if (!isTruth) return
  if (read.isAsTruth)
    return report(
      'output-as-truth',
      `${name} is text, and even 'false' counts as true here; compare it with 'true'`,
      place,
    )
  const other =
    parent instanceof Binary ? [parent.left, parent.right].find((each) => each !== node) : undefined
  if (!(parent instanceof Binary) || !(other instanceof Literal)) return
  const [operator, written, text] = [
    parent.operator.lexeme,
    other.token.lexeme,
    other.literal.coerceString().toLowerCase(),
  ]
  if (/^(true|false)$/.test(written))
    report(
      'output-as-truth',
      `${name} is text, which never equals ${written}; write '${written}' in quotes`,
      place,
    )
  else if (written.startsWith("'") && !['true', 'false', 'error', ''].includes(text))
    report('never-equal', `${name} is never ${written}; it is 'true' or 'false'`, place)
  else if (failsStep && read.needsSuccess && operator === '==' && text === 'false')
    report(
      'never-reached',
      `the gate fails when ${name} is false, so this never runs; give the gate fail-on-false: false`,
      place,
    )
}

function checkStepRead(read: Read, job: Job, gates: Outputs[], report: Gate['report']): Output | undefined {
  const [, id = '', , name = ''] = read.path
  const gate = gates.find(({ step }) => step.id?.toLowerCase() === id.toLowerCase())
  const output = gate?.known.get(name.toLowerCase())
  if (output) return output
  if (gate?.isWhole) {
    const meant = nearest(
      name,
      Array.from(gate.known.values(), (each) => each.name),
    )
    report(
      'unknown-output',
      `the gate ${id} has no output ${name}${meant ? `; did you mean ${meant}?` : ''}`,
      read.place,
      meant,
    )
  }
  const owner = gates.find(
    ({ known, step }) =>
      known.has(name.toLowerCase()) && (!FIXED_OUTPUTS.includes(name) || !step.id || nearest(id, [step.id])),
  )
  if (owner && !job.steps.some((step) => step.id?.toLowerCase() === id.toLowerCase())) {
    const advice = owner.step.id ? `did you mean ${owner.step.id}?` : `give the gate id: ${id}`
    report('unknown-output', `no step of this job has the id ${id}; ${advice}`, read.place)
  }
  return undefined
}

export function checkReaders(workflow: Workflow, all: Outputs[], report: Gate['report']): void {
  if (!/outputs/i.test(workflow.source.text)) return
  const gatesIn = (job: Job | undefined): Outputs[] => all.filter(({ step }) => step.job === job)
  /** The gate's output that a job's output passes on unchanged, if any. */
  function forwardedOutput(read: Read): Output | undefined {
    const [, id = '', , name = ''] = read.path
    const job = workflow.jobs.find((each) => each.id.toLowerCase() === id.toLowerCase())
    const declared = entriesOf(get(job?.node, 'outputs'))
    const value = [...declared].find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1].value
    if (!value && gatesIn(job).length > 0) {
      const meant = nearMissAmong(name, declared.keys())
      const isGates = gatesIn(job).some(({ known }) => known.has(name.toLowerCase()))
      if (meant ?? isGates)
        report(
          'unknown-output',
          `the job ${id} has no output ${name}; ${meant ? `did you mean ${meant}?` : "add it to that job's outputs"}`,
          read.place,
          meant,
        )
    }
    const [, step = '', output = ''] =
      /^\$\{\{\s*steps\.([\w-]+)\.outputs\.([\w-]+)\s*\}\}$/.exec(textOf(value)?.trim() ?? '') ?? []
    return gatesIn(job)
      .find((gate) => gate.step.id === step)
      ?.known.get(output.toLowerCase())
  }
  for (const job of workflow.jobs) {
    const ofAction = workflow.isAction ? readsOf(get(workflow.root, 'outputs')) : []
    for (const read of [...readsInJob(job), ...ofAction]) {
      const [context] = read.path
      const output =
        context === 'steps'
          ? checkStepRead(read, job, gatesIn(job), report)
          : context === 'needs'
            ? forwardedOutput(read)
            : undefined
      if (output) checkUse(read, output, report)
    }
  }
}

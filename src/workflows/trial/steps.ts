// The inputs and variables that the runner would give each gate, from the event and the earlier gates.
import type { Environment } from '../../engine/state/environment.js'
import { CONTEXTS } from '../expressions.js'
import type { GateStep, Job, Workflow } from '../gates.js'
import { entriesOf, get, itemsOf, textOf, type YamlEntry } from '../yaml.js'
import { Contexts } from './contexts.js'
import { type Data, dataOf, type Fields, fieldsAt, isFields, merge } from './data.js'
import type { Simulation } from './simulation.js'

export interface Prepared {
  /** By lower-case name. */
  inputs: Map<string, string>
  env: Environment
}

/** Evaluates the entries. One that depends on a value that was not given becomes undefined. */
const knownTextsOf = (entries: Map<string, YamlEntry>, contexts: Contexts): Fields =>
  Object.fromEntries(
    Array.from(entries, ([name, { value }]) => [name, contexts.ifKnown((isolated) => isolated.text(value))]),
  )

/** The first combination of the matrix, with what `include` adds to it. */
function firstOfMatrix({ node }: Job): Fields {
  const { include, ...lists } = fieldsAt(dataOf(get(node, 'strategy')), 'matrix')
  const first = Object.entries(lists).flatMap(([name, values]): [string, Data][] =>
    name !== 'exclude' && Array.isArray(values) ? [[name, values[0]]] : [],
  )
  const fits = (added: Fields): boolean => first.every(([name, value]) => (added[name] ?? value) === value)
  const added = (Array.isArray(include) ? include : []).filter(isFields).filter(fits)
  return Object.fromEntries([
    ...first,
    ...added.slice(0, first.length > 0 ? undefined : 1).flatMap((each) => Object.entries(each)),
  ])
}

function neededBy({ node }: Job): string[] {
  const needs = get(node, 'needs')
  return [needs, ...itemsOf(needs)].flatMap((each) => textOf(each) ?? [])
}

export class Steps {
  /** The context `steps` of each job. */
  private readonly ran = new Map<string, Fields>()
  private readonly jobOutputs = new Map<string, Fields>()

  constructor(
    private readonly workflow: Workflow,
    private readonly simulation: Simulation,
  ) {}

  /** Whether its own `if:`, or its job's, is known to be false. */
  isSkipped(gate: GateStep): boolean {
    const { job, node } = gate
    const [contexts, own] = [this.contextsOf(job), get(node, 'if')]
    if (contexts.rulesOut(get(job.node, 'if'))) return true
    return own !== undefined && this.contextsOf(job, knownTextsOf(gate.env, contexts)).rulesOut(own)
  }

  prepare({ job, node, inputs }: GateStep, warn: (message: string) => void): Prepared {
    let env: Record<string, string> = {}
    const evaluate = (entries: Map<string, YamlEntry>): [string, string][] => {
      const contexts = this.contextsOf(job, env)
      try {
        return Array.from(entries, ([name, { value }]) => [name, contexts.text(value)])
      } finally {
        contexts.warnings.forEach((message) => warn(message))
      }
    }
    const given = fieldsAt(this.simulation.given, 'env')
    for (const level of [this.workflow.root, job.node, node]) {
      const entries = [...entriesOf(get(level, 'env'))].filter(([name]) => !Object.hasOwn(given, name))
      env = { ...env, ...Object.fromEntries(evaluate(new Map(entries))) }
    }
    return { inputs: new Map(evaluate(inputs)), env: { ...this.simulation.env, GITHUB_JOB: job.id, ...env } }
  }

  /** Lets later gates read a gate's outputs, in its own job and through that job's `outputs`. */
  record({ job, id }: GateStep, outputs: Map<string, string>, hasFailed: boolean): void {
    if (!id) return
    const outcome = hasFailed ? 'failure' : 'success'
    this.ran.set(job.id, {
      ...this.ran.get(job.id),
      [id]: { outputs: Object.fromEntries(outputs), outcome, conclusion: outcome },
    })
    this.jobOutputs.set(job.id, knownTextsOf(entriesOf(get(job.node, 'outputs')), this.contextsOf(job)))
  }

  private contextsOf(job: Job, env: Fields = {}): Contexts {
    const { env: variables, event, given, token = '' } = this.simulation
    const family = (prefix: string): Fields =>
      Object.fromEntries(
        Object.entries(variables).flatMap(([name, value]) =>
          name.startsWith(prefix) ? [[name.slice(prefix.length).toLowerCase(), value]] : [],
        ),
      )
    const needs = (of: (id: string) => Fields): Fields =>
      Object.fromEntries(neededBy(job).map((id) => [id, of(id)]))
    const known = {
      ...Object.fromEntries(CONTEXTS.map((name) => [name, {}])),
      github: { ...family('GITHUB_'), job: job.id, event, token },
      runner: family('RUNNER_'),
      job: { status: 'success', check_run_id: '' },
      secrets: { GITHUB_TOKEN: token },
      env,
      steps: this.ran.get(job.id) ?? {},
      needs: needs((id) => ({ outputs: this.jobOutputs.get(id) ?? {} })),
    }
    return new Contexts(merge(known, given), {
      matrix: firstOfMatrix(job),
      needs: needs(() => ({ result: 'success' })),
    })
  }
}

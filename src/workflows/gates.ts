// The jobs and steps of a workflow or a composite action, and which of the steps are gates.
import fs from 'node:fs'
import path from 'node:path'
import type { Source } from '../support/position.js'
import { isAbsence } from '../support/read-file.js'
import { entriesOf, get, itemsOf, parseYaml, textOf, type YamlEntry, type YamlNode } from './yaml.js'

export interface Workflow {
  source: Source
  root: YamlNode | undefined
  /** A composite action, whose steps are one job with the id `runs`. */
  isAction: boolean
  /** Each event of `on`, with its settings if it has any. */
  triggers: Map<string, YamlNode | undefined>
  jobs: Job[]
}

export interface Job {
  id: string
  node: YamlNode
  /** In written order, with those of a `parallel` group in the group's place. */
  steps: Step[]
}

export interface Step {
  node: YamlNode
  job: Job
  /** Its index in `job.steps`. */
  index: number
  id?: string
  uses?: string
}

export interface GateStep extends Step {
  /** By lower-case name. */
  inputs: Map<string, YamlEntry>
  /** The variables of the workflow, the job and the step. Later ones override earlier ones. */
  env: Map<string, YamlEntry>
}

const NAME = 'antgate'

function triggersOf(on: YamlNode | undefined): Workflow['triggers'] {
  const triggers: Workflow['triggers'] = new Map()
  for (const item of [on, ...itemsOf(on)])
    if (item?.kind === 'scalar' && item.text) triggers.set(item.text, undefined)
  for (const [name, { value }] of entriesOf(on))
    triggers.set(name, value.kind === 'scalar' ? undefined : value)
  return triggers
}

const flatten = (steps: YamlNode | undefined): YamlNode[] =>
  itemsOf(steps).flatMap((step) => {
    const group = get(step, 'parallel')
    return group?.kind === 'list' ? flatten(group) : step
  })

function jobOf(id: string, node: YamlNode): Job {
  const job: Job = { id, node, steps: [] }
  job.steps = flatten(get(node, 'steps')).map((step, index) => ({
    node: step,
    job,
    index,
    id: textOf(get(step, 'id')),
    uses: textOf(get(step, 'uses'))?.trim(),
  }))
  return job
}

export function readWorkflow(source: Source): Workflow {
  const root = parseYaml(source)
  const runs = get(root, 'runs')
  const isAction = runs !== undefined && textOf(get(runs, 'using'))?.toLowerCase() === 'composite'
  const jobs = isAction
    ? [jobOf('runs', runs)]
    : Array.from(entriesOf(get(root, 'jobs')), ([id, { value }]) => jobOf(id, value))
  return { source, root, isAction, triggers: triggersOf(get(root, 'on')), jobs }
}

/** A cache keyed by the text of action.yml, since many steps use the same action. */
const actionNames = new Map<string, string | undefined>()

/** Falls back to the folder's name, since an earlier step may be what checks the action out. */
function nameOfLocalAction(folder: string): string | undefined {
  for (const name of ['action.yml', 'action.yaml']) {
    try {
      const text = fs.readFileSync(path.join(folder, name), 'utf8')
      if (!actionNames.has(text)) actionNames.set(text, textOf(get(parseYaml({ text }), 'name')))
      return actionNames.get(text)
    } catch (error) {
      // An unreadable action is not treated as a gate.
      if (!isAbsence(error)) return undefined
    }
  }
  return path.basename(folder)
}

function isGate(uses: string, root: string): boolean {
  const name = uses.startsWith('./')
    ? nameOfLocalAction(path.resolve(root, uses))
    : // Gitea and Forgejo also take a repository's address.
      /^(?:https?:\/\/[^/]+\/)?[\w.-]+\/([\w.-]+)(?:@|$)/.exec(uses)?.[1]
  return name?.toLowerCase() === NAME
}

/** `root` is the repository's folder, where the paths of local actions start. */
export function gatesOf(workflow: Workflow, root: string): GateStep[] {
  return workflow.jobs
    .flatMap(({ steps }) => steps)
    .filter(({ uses }) => uses !== undefined && isGate(uses, root))
    .map((step) => ({
      ...step,
      inputs: new Map(
        Array.from(entriesOf(get(step.node, 'with')), ([name, entry]) => [name.toLowerCase(), entry]),
      ),
      env: new Map(
        [workflow.root, step.job.node, step.node].flatMap((node) => [...entriesOf(get(node, 'env'))]),
      ),
    }))
}

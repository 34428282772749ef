import { GateError } from '../../support/errors.js'
import { equalsIgnoreCase } from '../../support/java-text.js'
import { quote } from '../../support/wording.js'
import type { Parameters } from '../api/request.js'
import { ROUTES, type WorkflowRun } from '../api/routes.js'
import { Missing, type Repository } from '../repository/repository.js'
import { fileOf } from './runs.js'

/** The runs of a workflow, newest first, as far as GitHub lists them. */
export async function* runsOfWorkflow(
  repository: Repository,
  file: string,
  filter: Parameters,
): AsyncGenerator<WorkflowRun> {
  const subject = `workflow ${quote(file)}`
  try {
    for await (const { items } of repository.pages(
      ROUTES.runsOfWorkflow,
      { ...filter, workflow_id: file },
      subject,
    ))
      yield* items
  } catch (error) {
    throw error instanceof Missing ? new GateError(error.message, { attribute: 'file' }) : error
  }
}

/** The names that a run's workflow is known by. */
export interface Titles {
  workflow: string
  file: string
  /** The `run-name`, unless it equals a workflow's name. The author of a pull request may control this text. */
  own?: string
}

const knownNames = (): Map<string, Map<number, string>> => new Map()

/**
 * A run's `name` is its workflow's name only if there is no `run-name`, so the workflows are fetched, once, when a
 * name is ambiguous. `areMatched` is true if the names select checks, and do not only appear in messages.
 */
export async function readTitles(
  repository: Repository,
  runs: WorkflowRun[],
  areMatched: boolean,
): Promise<(run: WorkflowRun) => Titles> {
  const known = repository.context.project.run.store.get(knownNames)
  const needsLookup = (run: WorkflowRun): boolean =>
    !equalsIgnoreCase(run.name ?? '', fileOf(run).replace(/\.ya?ml$/, '')) &&
    (areMatched || run.name === run.display_title) &&
    !known.get(repository.name)?.has(run.workflow_id)
  if (runs.some(needsLookup)) {
    const workflows = await repository.list(ROUTES.workflows, {}, 'workflows')
    const unlisted = runs.map((run): [number, string] => [run.workflow_id, ''])
    known.set(
      repository.name,
      new Map([...unlisted, ...workflows.map(({ id, name }) => [id, name] as const)]),
    )
  }
  const names = known.get(repository.name) ?? new Map<number, string>()
  const taken = new Set(names.values())
  return (run) => {
    const [file, name] = [fileOf(run), run.name ?? '']
    const isRunName = names.has(run.workflow_id) && name === run.display_title
    const workflow = names.get(run.workflow_id) || (!isRunName && name) || file
    return { workflow, file, own: taken.has(name) ? undefined : name }
  }
}

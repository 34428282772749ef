// The simulated event, and the variables that a runner would set for it.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import type { Environment } from '../../engine/state/environment.js'
import { TRIAL_VARIABLE } from '../../git/trial.js'
import { isServedHost } from '../../github/repository/addresses.js'
import { decodeText } from '../../support/decode.js'
import { GateError } from '../../support/errors.js'
import { readFileBytes } from '../../support/read-file.js'
import { listChoices, plural } from '../../support/wording.js'
import type { Workflow } from '../gates.js'
import { get, textOf } from '../yaml.js'
import { type Choice, chooseEvent, type EventFlags } from './choose-event.js'
import { type Clone, gitIn, openClone } from './clone.js'
import { type Data, type Fields, fieldsAt, givenContexts, isFields, merge, textAt } from './data.js'
import { SIMULATED_EVENTS, PLACEHOLDER_SHA, makeEvent } from './events.js'
import { inputsOf } from './inputs.js'

export interface Simulation {
  /** `push of the tag v1.4.0` */
  description: string
  warnings: string[]
  event: Fields
  /** What `--context` gives, and the workflow's inputs. */
  given: Fields
  env: Environment
  token?: string
}

export interface SimulationOptions {
  root: string
  workflow?: Workflow
  env: Environment
  token?: string
  signal: AbortSignal
}

/** In CI, these variables describe the real run, and must not leak into the simulated one. */
const RUN_VARIABLES = /^(GITHUB_(?!(API|SERVER|GRAPHQL)_URL$)|RUNNER_|GH_TOKEN$)/i
const SYSTEMS: Record<string, string> = { win32: 'Windows', darwin: 'macOS' }

async function readEvent(file: string): Promise<Fields> {
  const text = decodeText(await readFileBytes(file, `--event: ${file}`))
  try {
    const event = JSON.parse(text) as Data
    if (isFields(event)) return event
  } catch {
    // The parser's message would show a piece of the file.
  }
  throw new GateError(`--event: ${file} does not hold a JSON object`)
}

/** The ref and the commit that GitHub runs a workflow for. */
function refAndShaOf({ name, tag }: Choice, event: Fields, clone: Clone): { ref: string; sha: string } {
  const at = (place: string): string | undefined => textAt(event, ...place.split('.'))
  const sha =
    at('pull_request.head.sha') ?? at('merge_group.head_sha') ?? at('after') ?? clone.head ?? PLACEHOLDER_SHA
  if (name === 'pull_request_target')
    return { ref: `refs/heads/${at('pull_request.base.ref')}`, sha: at('pull_request.base.sha') ?? sha }
  if (at('pull_request.number')) return { ref: `refs/pull/${at('pull_request.number')}/merge`, sha }
  const [named, tagged] = [at('merge_group.head_ref') ?? at('ref'), at('release.tag_name') ?? tag]
  if (named?.startsWith('refs/')) return { ref: named, sha }
  return { ref: tagged ? `refs/tags/${tagged}` : `refs/heads/${clone.branch}`, sha }
}

function contextsOf(
  choice: Choice,
  event: Fields,
  clone: Clone,
  { root, workflow }: SimulationOptions,
): Fields {
  const { ref, sha } = refAndShaOf(choice, event, clone)
  const repository = textAt(event, 'repository', 'full_name')
  const actor = textAt(event, 'sender', 'login')
  const github = {
    actions: true,
    event_name: choice.name,
    sha,
    ref,
    ref_name: ref.replace(/^refs\/\w+\//, ''),
    ref_type: ref.startsWith('refs/tags/') ? 'tag' : 'branch',
    head_ref: textAt(event, 'pull_request', 'head', 'ref') ?? '',
    base_ref: textAt(event, 'pull_request', 'base', 'ref') ?? '',
    repository,
    repository_owner: repository?.split('/')[0],
    actor,
    triggering_actor: actor,
    run_attempt: 1,
    workflow: textOf(get(workflow?.root, 'name')),
    // Paths in a plain source start at the current folder, as they do without an event.
    workspace: workflow && root,
  }
  return {
    github,
    runner: { os: SYSTEMS[process.platform] ?? 'Linux', arch: process.arch.toUpperCase(), temp: os.tmpdir() },
  }
}

function variablesOf(contexts: Fields): Record<string, string> {
  const prefixes = { github: 'GITHUB_', runner: 'RUNNER_', env: '' }
  const variables = Object.entries(prefixes).flatMap(([context, prefix]) =>
    Object.keys(fieldsAt(contexts, context)).flatMap((name): [string, string][] => {
      const text = textAt(contexts, context, name)
      return text === undefined ? [] : [[prefix ? prefix + name.toUpperCase() : name, text]]
    }),
  )
  return Object.fromEntries(variables)
}

async function describe(name: string, env: Environment, { git }: Clone): Promise<string> {
  const subject = env.GITHUB_BASE_REF
    ? `from ${env.GITHUB_HEAD_REF} into ${env.GITHUB_BASE_REF}`
    : `of the ${env.GITHUB_REF_TYPE} ${env.GITHUB_REF_NAME}`
  const status = await git('--no-optional-locks', 'status', '--porcelain', '--untracked-files=normal')
  const left = status ? `, without ${plural(status.split('\n').length, 'uncommitted change')}` : ''
  return `${name} ${subject}${left}`
}

function warningsOf({ name, file }: Choice, clone: Clone, workflow: Workflow | undefined): string[] {
  const triggers = [...(workflow?.triggers.keys() ?? [])]
  const isStarted = triggers.length === 0 || triggers.includes(name) || triggers.includes('workflow_call')
  return [
    !isStarted && `the workflow runs on ${listChoices(triggers)}, and not on ${name}`,
    !file &&
      !SIMULATED_EVENTS.includes(name) &&
      `this ${name} has only a repository and a sender; give the rest with --event ${name}=FILE`,
    !clone.head && 'git finds no commit here, so the branch and the commit are made up',
  ].filter((warning) => warning !== false)
}

/** The event's file exists only while `use` runs. */
export async function withSimulation<T>(
  flags: EventFlags,
  setting: SimulationOptions,
  use: (simulation: Simulation) => Promise<T>,
): Promise<T> {
  const { root, workflow, env: outer, signal } = setting
  const clone = await openClone(gitIn(root, outer, signal), root)
  clone.repository = outer.GITHUB_REPOSITORY || clone.repository
  const choice = await chooseEvent(flags, workflow?.triggers ?? new Map<string, undefined>(), clone)
  const given = givenContexts(flags.contexts)

  let event = await makeEvent(choice.name, { ...flags, tag: choice.tag }, clone)
  if (choice.file !== undefined) event = merge(event, await readEvent(choice.file))
  event = merge(event, fieldsAt(given, 'github', 'event'))
  const inputs = inputsOf(workflow, choice.name, {
    ...fieldsAt(event, 'inputs'),
    ...fieldsAt(given, 'inputs'),
  })
  if (choice.name === 'workflow_dispatch' && Object.keys(inputs).length > 0)
    event.inputs = Object.fromEntries(Object.keys(inputs).map((name) => [name, textAt(inputs, name)]))

  const warnings = warningsOf(choice, clone, workflow)
  let token = setting.token || outer.GITHUB_TOKEN || outer.GH_TOKEN
  if (token && clone.host && !isServedHost(clone.host, outer)) {
    warnings.push(
      `the token is not used, as the checkout's origin is on ${clone.host} and GITHUB_API_URL is not set`,
    )
    token = undefined
  }
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'antgate-try-'))
  try {
    const env = {
      GITHUB_SERVER_URL: 'https://github.com',
      ...Object.fromEntries(Object.entries(outer).filter(([name]) => !RUN_VARIABLES.test(name))),
      CI: 'true',
      ...variablesOf(merge(contextsOf(choice, event, clone, setting), given)),
      GITHUB_EVENT_PATH: path.join(folder, 'event.json'),
      [TRIAL_VARIABLE]: 'true',
    }
    fs.writeFileSync(env.GITHUB_EVENT_PATH, JSON.stringify(event))
    const description = await describe(choice.name, env, clone)
    return await use({ description, warnings, event, given: { ...given, inputs }, env, token })
  } finally {
    fs.rmSync(folder, { recursive: true, force: true })
  }
}

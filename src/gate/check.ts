// Checks a source without running it. No file is read, no program is started and no plugin is loaded.
import type { CheckScope } from '../engine/checking/scope.js'
import { isReserved } from '../conditions/custom/reserved.js'
import type { Definition } from '../engine/declaring/definition.js'
import { CONDITION } from '../engine/declaring/kinds.js'
import { Run } from '../engine/declaring/project.js'
import { Registry } from '../engine/declaring/registry.js'
import { Secrets } from '../engine/state/secrets.js'
import { UNKNOWN } from '../engine/validating/unknown.js'
import { elementsFor, loadAllElements } from '../registry/index.js'
import { Redactor } from '../report/redact.js'
import { describeProblems } from '../report/problems.js'
import type { SourceProblem } from '../report/types.js'
import { GateError, problemOf } from '../support/errors.js'
import type { Source } from '../support/position.js'
import type { Problem } from '../support/problems.js'
import { makeSource, parseSource } from '../syntax/parse.js'
import { type Element, SYNTAX } from '../syntax/tree.js'
import { validateOptions } from './validate-options.js'
import { type Checked, checkSource } from './check-source.js'
import { withCustomConditions } from './custom.js'
import type { CheckOptions } from './options.js'
import { isBuiltInProperty, propertySources } from './property-sources.js'
import { givenProperties } from './settings.js'
import { treesOf } from './retry-units.js'

/**
 * Allows for plugins that are not loaded, by treating any name that a plugin could define as a function of unknown
 * type.
 */
class WithPlugins extends Registry {
  override candidates(element: Element): Definition[] {
    const { name, children } = element
    const isFree =
      !name.startsWith('(') && !isReserved(name) && children.every((child) => child.name !== SYNTAX.lambda)
    return [...(isFree ? [UNKNOWN, { ...UNKNOWN, kind: CONDITION }] : []), ...super.candidates(element)]
  }
}

export type CheckWithoutRunOptions = CheckOptions &
  Partial<Pick<CheckScope, 'knowsProperties' | 'usage' | 'contextTypes'>> & { secrets?: Secrets }

export async function checkWithoutRun(source: Source, options: CheckWithoutRunOptions): Promise<Checked> {
  const { target, secrets = new Secrets(), knowsProperties = false, usage, contextTypes } = options
  const start = { source, offset: 0 }
  const syntaxProblems: Problem[] = []
  const onError = (error: unknown): undefined => void syntaxProblems.push(problemOf(error, 'syntax', start))
  const parsed = await parseSource(source, onError).catch(onError)
  if (!parsed) return { parts: [], problems: syntaxProblems }
  const paths = { basedir: '/', platform: process.platform }
  const known = await withCustomConditions(
    await (target ? loadAllElements() : elementsFor(treesOf(parsed))),
    [],
    paths,
  )
  const registry = options.plugins?.length ? new WithPlugins([], known) : known
  const env = { ...options.env, GITHUB_EVENT_PATH: undefined }
  const run = new Run(
    {
      ...paths,
      workingDirectory: paths.basedir,
      registry,
      env,
      github: {},
      secrets,
      strict: false,
      warn: () => undefined,
    },
    propertySources,
  )
  run.give(await givenProperties({ properties: options.properties }, run))
  const checked = await checkSource(parsed, {
    run,
    registry,
    target,
    isRun: false,
    knowsProperties,
    usage,
    contextTypes,
    isBuiltIn: isBuiltInProperty,
  })
  return { ...checked, problems: [...syntaxProblems, ...checked.problems] }
}

export async function check(source: string, given: CheckOptions | undefined): Promise<SourceProblem[]> {
  const options = validateOptions(source, given)
  if (source === undefined) throw new GateError('the source must be text')
  const secrets = new Secrets()
  const { problems } = await checkWithoutRun(makeSource(source), { ...options, secrets })
  return describeProblems(problems, { redactor: new Redactor(secrets, 'output'), root: '/' })
}

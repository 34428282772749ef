import { type AttemptRunner, statementsRunner } from '../../engine/evaluating/attempt.js'
import { GateError } from '../../support/errors.js'
import { pathRules, type PathScope, resolveFile } from '../../support/paths.js'
import { type Element, isCoreNamespace, rawAttribute } from '../../syntax/tree.js'
import { createElement } from '../create-element.js'
import { checkAttributesAndText, isTarget } from './read-target.js'
import { RUN_TARGET } from './target.js'
import { buildState, Targets } from './targets.js'

const PROJECT_ATTRIBUTES = ['name', 'default', 'basedir', 'id']

/** The `<project>` around the statements, if there is one. */
export function projectOf(elements: Element[]): Element | undefined {
  const root = elements.find(({ name, namespace }) => name === 'project' && isCoreNamespace(namespace))
  const stray = root && elements.find((element) => element !== root)
  if (stray) throw new GateError(`<${stray.name}> stands outside the <project>`, stray)
  if (root) checkAttributesAndText(root, PROJECT_ATTRIBUTES)
  return root
}

/**
 * As in Ant, the base folder is the project's `basedir` attribute, resolved against the folder of the build
 * file.
 */
export function basedirOf(elements: Element[], scope: PathScope): string {
  const root = projectOf(elements)
  if (!root) return scope.basedir
  const { file } = root.at.source
  const basedir = file ? pathRules(scope.platform).dirname(file) : scope.basedir
  return resolveFile({ ...scope, basedir }, rawAttribute(root, 'basedir') ?? '.')
}

/** Returns the statements that are certain to run, as far as that is known before the run starts. */
export function certainStatements(
  elements: Element[],
  target: string | undefined,
): { statements: Element[]; inProject: boolean } {
  const root = projectOf(elements)
  const [statements, inProject] = [root?.children ?? elements, root !== undefined]
  const targets = new Targets()
  targets.addFrom(statements)
  if (target === undefined) return { statements, inProject }
  // The import may be inside a macro or a <sequential>.
  const imports = (element: Element): boolean =>
    !isTarget(element) && (['import', 'include'].includes(element.name) || element.children.some(imports))
  const mayImport = statements.some(imports)
  if (!mayImport) targets.joinExtensions(() => undefined)
  const isGuarded = (element: Element): boolean =>
    Boolean(rawAttribute(element, 'if') || rawAttribute(element, 'unless'))
  const bodies = targets
    .plan(target, mayImport)
    .flatMap(({ element }) => (isGuarded(element) ? [] : element.children))
  return { statements: [...statements, ...bodies], inProject }
}

/** Creates the runner for an XML source. */
export function prepareBuild(elements: Element[], target: string | undefined): AttemptRunner {
  const root = projectOf(elements)
  const first = elements[0] as Element
  const statements = root?.children ?? elements
  const inProject = root !== undefined

  const { file } = first.at.source
  const name = root && rawAttribute(root, 'name')
  const ownProperties = Object.entries({
    'ant.file': file,
    'ant.file.type': file && 'file',
    'ant.project.name': name,
    'ant.project.default-target': (root && rawAttribute(root, 'default')) || undefined,
    'ant.project.invoked-targets': target ?? '',
    ...(name !== undefined && file && { [`ant.file.${name}`]: file, [`ant.file.type.${name}`]: 'file' }),
  })

  return statementsRunner(async (runner, { properties, store, run }) => {
    for (const [key, value] of ownProperties) if (value !== undefined) properties.set(key, value)
    const { targets, files } = store.get(buildState)
    if (file) files.add(file)
    targets.addFrom(statements)
    await runner.run(statements, { inProject })
    if (runner.stopped) return
    targets.joinExtensions(run.warn)
    if (target !== undefined) await runner.run([createElement(first, RUN_TARGET, { name: target })], {})
  }, first.at)
}

import { toDefinition } from '../conditions/custom/define.js'
import { loadPlugin } from '../conditions/custom/plugins.js'
import type { AttributeDeclaration, CustomCondition } from '../conditions/custom/types.js'
import { CONDITION, TASK, VALUE } from '../engine/kinds.js'
import { Registry } from '../engine/registry.js'
import { builtIns } from '../registry.js'
import { GateError } from '../support/errors.js'
import { type PathScope, resolveFile } from '../support/paths.js'

const defined = new Registry([], builtIns)

function addTo(registry: Registry, declaration: CustomCondition): void {
  const definition = toDefinition(declaration)
  const clash = builtIns
    .named(definition.name)
    .find(({ kind }) => kind === CONDITION || kind === VALUE || kind === TASK)
  if (clash) throw new GateError(`${definition.name} is the name of a built-in ${clash.kind.name}`)
  registry.add(definition)
}

/** Adds a condition to every later evaluation in this process, in both syntaxes. Returns the declaration. */
export function defineCondition<const A extends Record<string, AttributeDeclaration>>(
  declaration: CustomCondition<A>,
): CustomCondition<A> {
  addTo(defined, declaration as unknown as CustomCondition)
  return declaration
}

/**
 * The elements of one evaluation: the built-in ones, those defined so far, and those of its plugins.
 * @internal
 */
export async function registryWith(plugins: readonly string[], scope: PathScope): Promise<Registry> {
  const registry = new Registry([], defined)
  for (const plugin of plugins) {
    await loadPlugin(resolveFile(scope, plugin), plugin, (declaration) => addTo(registry, declaration))
  }
  return registry
}

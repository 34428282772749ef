import { toDefinition } from '../conditions/custom/define.js'
import type { AttributeDeclaration, CustomCondition } from '../conditions/custom/types.js'
import type { Definition } from '../engine/declaring/definition.js'
import { Registry } from '../engine/declaring/registry.js'
import { type PathScope, resolveFile } from '../support/paths.js'

const defined = new Map<string, Definition>()

/** Adds a condition to every later evaluation in this process, in both syntaxes. Returns the declaration. */
export function defineCondition<const A extends Record<string, AttributeDeclaration>>(
  declaration: CustomCondition<A>,
): CustomCondition<A> {
  const definition = toDefinition(declaration as unknown as CustomCondition)
  defined.set(definition.name.toLowerCase(), definition)
  return declaration
}

/**
 * Builds the registry of one evaluation from its plugins, the conditions defined so far and the built-in elements.
 * @internal
 */
export async function withCustomConditions(
  builtIn: Registry,
  plugins: readonly string[],
  scope: PathScope,
): Promise<Registry> {
  const own: Definition[] = []
  for (const plugin of plugins) {
    const { loadPlugin } = await import('../conditions/custom/plugins.js')
    await loadPlugin(resolveFile(scope, plugin), plugin, (declaration) => own.push(toDefinition(declaration)))
  }
  return new Registry([...defined.values(), ...own], builtIn)
}

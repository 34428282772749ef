import type { Context } from '../../engine/declaring/context.js'
import { GateError } from '../../support/errors.js'
import { suggest } from '../../support/nearest.js'

/** Every task accepts these attributes. */
const COMMON_ATTRIBUTES = ['id', 'description', 'taskname']

/** Returns the unexpanded attributes of a call to a macro or a script, keyed by lower-case name. */
export function argumentsOf({ element }: Context, declared: string[]): Map<string, string> {
  const given = new Map<string, string>()
  for (const { name, namespace, value, at } of element.attributes) {
    if (typeof value !== 'string' || (namespace && namespace !== element.namespace)) continue
    const key = name.toLowerCase()
    if (declared.includes(key)) given.set(key, value)
    else if (!COMMON_ATTRIBUTES.includes(key))
      throw new GateError(`<${element.name}> has no attribute ${name}${suggest(name, declared)}`, { at })
  }
  return given
}

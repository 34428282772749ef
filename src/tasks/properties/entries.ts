import type { Context } from '../../engine/context.js'
import { type PrefixOptions, resolveEntries } from '../../engine/expansion.js'

export const withDot = (prefix: string): string => (prefix.endsWith('.') ? prefix : `${prefix}.`)

/** Sets the entries of a properties file, which may refer to one another and to existing properties. */
export function setEntries(
  entries: Map<string, string>,
  { project }: Context,
  { prefix, prefixValues }: PrefixOptions,
): void {
  const { properties } = project
  const options = { prefix: prefix === undefined ? undefined : withDot(prefix), prefixValues }
  for (const [name, value] of resolveEntries(entries, (each) => properties.get(each), options))
    properties.set(name, value)
}

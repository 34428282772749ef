import type { Context } from '../../engine/declaring/context.js'
import { type PrefixOptions, resolveEntries } from '../../engine/state/expansion.js'
import type { Resource } from '../../resources/resource.js'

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

export async function classpathResource(
  name: string,
  classpath: string[] | undefined,
  context: Context,
): Promise<Resource> {
  const { JavaResource } = await import('../../resources/java/java-resource.js')
  context.mayChange()
  return new JavaResource(name, { classpath }, context)
}

/** As in Ant, a resource that is not on the classpath causes only a warning. */
export async function warnIfNotOnClasspath(source: Resource, { project }: Context): Promise<boolean> {
  if (source.type !== 'javaresource' || (await source.stat()).exists) return false
  project.run.warn(`${source.name} is not on the classpath, so it sets nothing`)
  return true
}

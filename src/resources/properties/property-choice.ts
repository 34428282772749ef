import type { Context } from '../../engine/declaring/context.js'
import { regexFor } from '../../java/regex/for-element.js'
import type { Element } from '../../syntax/tree.js'
import type { Resource } from '../resource.js'
import { PropertyResource } from './propertyresource.js'
import { MappedResource } from '../mappers/mapped-resource.js'
import type { PropertyChoice, PropertySet, PropertySetInput } from '../property-set.js'

/** Matches the built-in properties that are not Java's system properties. */
const NOT_SYSTEM_PROPERTY = /^(basedir$|(ant|env|github|runner)\.)/

/** The names that each set with `dynamic="false"` selected on its first use. */
const frozenNames = (): Map<Element, Set<string>> => new Map()

function namesFor(
  { name, prefix, regex, builtin }: PropertyChoice,
  all: string[],
  context: Context,
): string[] {
  const { project } = context
  if (name !== undefined) return all.includes(name) || project.properties.has(name) ? [name] : []
  if (prefix !== undefined) return all.filter((each) => each.startsWith(prefix))
  if (regex !== undefined) {
    const compiled = regexFor(regex, context)
    return all.filter((each) => compiled.test(each))
  }
  if (builtin === 'all') return all
  const { given, sources } = project.run
  if (builtin === 'commandline') return [...given.keys()]
  return sources.flatMap((source) => [...source.names()]).filter((each) => !NOT_SYSTEM_PROPERTY.test(each))
}

export async function choose(input: PropertySetInput, context: Context): Promise<PropertySet> {
  const { project, element } = context
  const { properties } = project
  const nested = new Map<string, string>()
  for (const set of input.sets) for (const [name, value] of await set.values()) nested.set(name, value)
  const all = [...new Set([...properties.names(), ...nested.keys()])]
  const chosen = new Set([...input.choices.flatMap((each) => namesFor(each, all, context)), ...nested.keys()])
  const frozen = project.store.get(frozenNames)
  const names =
    frozen.get(element) ?? (input.negate ? new Set(all.filter((each) => !chosen.has(each))) : chosen)
  if (!input.dynamic) frozen.set(element, names)

  const members = new Map<string, { resource: Resource; value: string }>()
  for (const name of names) {
    const value = nested.get(name) ?? properties.get(name)
    if (value === undefined) continue
    const [newName = name] = (await input.mapper?.(name)) ?? []
    const resource = new PropertyResource(name, value)
    members.set(newName, { resource: input.mapper ? new MappedResource(resource, newName) : resource, value })
  }
  return {
    resources: () => Promise.resolve([...members.values()].map(({ resource }) => resource)),
    values: () => Promise.resolve(new Map([...members].map(([name, { value }]) => [name, value]))),
  }
}

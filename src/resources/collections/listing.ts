import { flag, optional } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { pauseIfBusy } from '../../support/timers.js'
import type { Collection, Resource } from '../resource.js'
import { doubtFew, doubtMissing } from '../missing.js'

/** The traits of a collection that only rearranges its nested collections. */
export const DERIVED = { pure: true, exactCase: true }

export const CACHE = { cache: optional(flag, 'Has no effect: every attempt lists the resources again.') }

export async function listAll(collections: Collection[]): Promise<Resource[]> {
  const lists: Resource[][] = []
  for (const collection of collections) lists.push(await collection.resources())
  return lists.flat()
}

export async function keepIf(
  resources: Resource[],
  test: (resource: Resource) => boolean | Promise<boolean>,
  signal: AbortSignal,
): Promise<Resource[]> {
  const kept: Resource[] = []
  for (const resource of resources) {
    await pauseIfBusy(signal)
    if (await test(resource)) kept.push(resource)
  }
  return kept
}

/**
 * Returns the resources that an element reads as one text. As in Ant, missing ones are skipped, but with a
 * doubt.
 */
export async function partsToRead(listed: Resource[], context: Context): Promise<Resource[]> {
  const { element, signal } = context
  const missing = new Set(await keepIf(listed, async (each) => !(await each.peek()).exists, signal))
  if (listed.length === 0) doubtFew(context, `${element.name} has nothing to read, so its text is empty`)
  doubtMissing(context, [...missing], `${element.name} reads nothing there`)
  return listed.filter((each) => !missing.has(each))
}

/** Removes duplicates, and keeps the first of each. */
export function distinct(resources: Resource[], signal: AbortSignal): Promise<Resource[]> {
  const seen = new Set<string>()
  return keepIf(resources, async (resource) => seen.size < seen.add(await resource.identity()).size, signal)
}

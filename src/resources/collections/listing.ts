import { flag, optional } from '../../engine/declaring/attributes.js'
import { pauseIfBusy } from '../../support/timers.js'
import type { Collection, Resource } from '../resource.js'

/** A collection that only rearranges what is nested in it. */
export const DERIVED = { pure: true, exactCase: true }

export const CACHE = { cache: optional(flag, 'Has no effect: every attempt looks afresh.') }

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

export const existing = (resources: Resource[], signal: AbortSignal): Promise<Resource[]> =>
  keepIf(resources, async (resource) => (await resource.peek()).exists, signal)

/** The first of each group of equal resources. */
export function distinct(resources: Resource[], signal: AbortSignal): Promise<Resource[]> {
  const seen = new Set<string>()
  return keepIf(resources, async (resource) => seen.size < seen.add(await resource.identity()).size, signal)
}

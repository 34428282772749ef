import type { Kind } from '../../../engine/declaring/kinds.js'
import type { Accepted } from '../../../engine/declaring/slots.js'
import { NAMESPACE } from '../../../syntax/tree.js'
import { NAMED_SELECTOR } from '../../kinds.js'
import type { Resource } from '../../resource.js'

export type ResourceSelector = (resource: Resource) => boolean | Promise<boolean>

export const RESOURCE_SELECTOR: Kind<ResourceSelector> = {
  name: 'resource selector',
  namespace: NAMESPACE.selectors,
  referable: true,
}

/** The kinds that are accepted wherever resources are selected. */
export const SELECTORS: Accepted<ResourceSelector>[] = [RESOURCE_SELECTOR, NAMED_SELECTOR]

/**
 * The traits of selectors that are plain classes in Ant: their names are case-sensitive, and they take no
 * `description`.
 */
export const PLAIN_SELECTOR = { pure: true, exactCase: true, noDescription: true }

/** A selector has no verdict of its own, so its example wraps it in a condition. */
export const exampleWith = (selector: string): string => `count(restrict(fileset('dist'), ${selector})) > 0`

/** Whether at least `count` of the selectors select the resource. It stops as soon as the result is certain. */
export async function selectedByAtLeast(
  count: number,
  selectors: ResourceSelector[],
  resource: Resource,
): Promise<boolean> {
  let [missing, left] = [count, selectors.length]
  for (const selector of selectors) {
    if (missing <= 0 || missing > left--) break
    if (await selector(resource)) missing--
  }
  return missing <= 0
}

export const allOf =
  (selectors: ResourceSelector[]): ResourceSelector =>
  (resource) =>
    selectedByAtLeast(selectors.length, selectors, resource)

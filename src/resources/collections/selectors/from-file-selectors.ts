import type { Definition } from '../../../engine/declaring/definition.js'
import { NAMESPACE } from '../../../syntax/tree.js'
import type { FileSelector } from '../../kinds.js'
import * as access from '../../selectors/access.js'
import * as content from '../../selectors/content.js'
import { exampleWith, RESOURCE_SELECTOR, type ResourceSelector } from './kinds.js'

/** Redeclares a file selector as a resource selector, as Ant does. */
const asResourceSelector = (selector: Definition<FileSelector>, args = ''): Definition<ResourceSelector> => ({
  ...selector,
  kind: RESOURCE_SELECTOR,
  example: exampleWith(`${selector.name}(${args})`),
  exactCase: true,
})

export const contains = asResourceSelector(content.contains, "'TODO'")
export const containsregexp = asResourceSelector(content.containsregexp, "'^TODO'")

// Ant accepts these two only with their namespace.
export const readable = { ...asResourceSelector(access.readable), namespace: NAMESPACE.selectors }
export const writable = { ...asResourceSelector(access.writable), namespace: NAMESPACE.selectors }

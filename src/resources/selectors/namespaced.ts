/** Four of Ant's resource selectors are file selectors too, so `rsel:` may qualify them wherever files are selected. */
import type { Definition } from '../../engine/declaring/definition.js'
import { NAMESPACE } from '../../syntax/tree.js'
import { readable, writable } from './access.js'
import { contains, containsregexp } from './content.js'

const qualified = (selector: Definition): Definition => ({
  ...selector,
  namespace: NAMESPACE.selectors,
  exactCase: true,
  hidden: true,
})

export const rselReadable = qualified(readable)
export const rselWritable = qualified(writable)
export const rselContains = qualified(contains)
export const rselContainsregexp = qualified(containsregexp)

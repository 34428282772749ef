import { optional, text } from '../engine/declaring/attributes.js'

export const guardAttributes = {
  if: optional(text, 'Applies only if this is true, or names a property that is set.'),
  unless: optional(text, 'Does not apply if this is true, or names a property that is set.'),
}

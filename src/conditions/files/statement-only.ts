import { optional, text } from '../../engine/declaring/attributes.js'

/** In Ant one class is both the task and the condition, so the condition takes the task's attributes. */
export const STATEMENT_ONLY = {
  property: optional(text, 'Has no effect in a condition.'),
  value: optional(text, 'Has no effect in a condition.'),
}

import { optional, required, text } from '../../engine/declaring/attributes.js'
import { task } from '../../engine/declaring/definition.js'
import { CONDITION } from '../../engine/declaring/kinds.js'
import { one } from '../../engine/declaring/slots.js'
import { decide } from '../../engine/declaring/decide.js'

export const condition = task({
  name: 'condition',
  summary: 'Sets a property, and an output of the same name, if the nested condition holds.',
  example: '<condition property="on-unix" else="false"><os family="unix"/></condition>',
  pure: true,
  attributes: {
    property: required(text, 'The property to set.'),
    value: optional(text, 'Its value if the condition holds.', 'true'),
    else: optional(text, 'Its value otherwise. Without this, it stays unset.'),
  },
  children: { condition: one(CONDITION, 'The condition to test.') },
  evaluate: ({ property, value, else: otherwise, condition }, context) =>
    decide(context, { ...condition, reason: '' }, property, condition.holds ? value : otherwise),
})

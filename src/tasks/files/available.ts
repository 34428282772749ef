import { availableAttributes, availableSlots, checkAvailable } from '../../conditions/files/available.js'
import { optional, required, text } from '../../engine/declaring/attributes.js'
import { task } from '../../engine/declaring/definition.js'
import { decide } from '../../engine/declaring/decide.js'
import { has } from './claims.js'

export const available = task({
  name: 'available',
  summary: 'Sets a property, and an output of the same name, if a file, class or resource is there.',
  example: '<available property="has-docs" file="docs" type="dir"/>',
  isStatementHere: (element) => has(element, 'property'),
  attributes: {
    property: required(
      text,
      'The property to set. As in Ant, it replaces a value that the source set before.',
    ),
    value: optional(text, 'Its value.', 'true'),
    ...availableAttributes,
  },
  children: availableSlots,
  async evaluate(input, context) {
    const { property, value } = input
    const found = await checkAvailable(input, context)
    return decide(context, found, property, found.holds ? value : undefined, { replace: true })
  },
})

import { checkUpToDate } from '../../conditions/files/uptodate.js'
import { uptodateAttributes, uptodateSlots } from '../../conditions/files/uptodate-input.js'
import { optional, required, text } from '../../engine/declaring/attributes.js'
import { task } from '../../engine/declaring/definition.js'
import { decide } from '../../engine/declaring/decide.js'
import { has } from './claims.js'

export const uptodate = task({
  name: 'uptodate',
  summary: 'Sets a property, and an output of the same name, if no source is newer than its targets.',
  example: '<uptodate property="is-built" targetfile="dist/index.js"><srcfiles dir="src"/></uptodate>',
  isStatementHere: (element) => has(element, 'property'),
  attributes: {
    property: required(text, 'The property to set.'),
    value: optional(text, 'Its value.', 'true'),
    ...uptodateAttributes,
  },
  children: uptodateSlots,
  async evaluate(input, context) {
    const found = await checkUpToDate(input, context)
    return decide(context, found, input.property, found.holds ? input.value : undefined)
  },
})

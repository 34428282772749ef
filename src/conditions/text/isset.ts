import { propertyName, required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { finding } from '../../engine/answers/explanation.js'
import { GateError } from '../../support/errors.js'
import { SYNTAX } from '../../syntax/tree.js'

export const isset = condition({
  name: 'isset',
  summary: 'A property, or a member of `env`, `github` or `runner`, has a value, even an empty one.',
  example: 'isset(env.NPM_TOKEN)',
  pure: true,
  attributes: { property: required(propertyName, 'The name, with or without quotes.') },
  positional: ['property'],
  rewrite(element) {
    // The field's value would be taken for a name, and the answer would be about something else.
    const field = element.children.find(({ name, dottedName }) => name === SYNTAX.field && !dottedName)
    if (field) throw new GateError("isset() asks about a name; to test a field, compare it: != ''", field)
    return element
  },
  evaluate({ property }, { project }) {
    const holds = project.properties.has(property)
    return finding(holds, `${property} is ${holds ? 'set' : 'not set'}`)
  },
})

import { literalText } from '../../engine/declaring/call.js'
import { propertyName, required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { GateError } from '../../support/errors.js'
import { SYNTAX } from '../../syntax/tree.js'
import { Absent } from '../../engine/model/absent.js'
import { adviseOnWorkflowContext } from '../../engine/state/runner-contexts.js'
import { readBound } from '../../values/syntax/names.js'

export const isset = condition({
  name: 'isset',
  summary:
    "A property, or a member of `env`, `github` or `runner`, has a value. An empty value counts as set, and an empty variable raises a doubt; for a secret, write `env.NAME != ''`.",
  example: 'isset(github.event.pull_request)',
  pure: true,
  attributes: { property: required(propertyName, 'The name, with or without quotes.') },
  positional: ['property'],
  rewrite(element) {
    // Otherwise the field's value would be used as the property name, and the wrong property would be tested.
    const field = element.children.find(({ name, dottedName }) => name === SYNTAX.field && !dottedName)
    if (field) throw new GateError("isset() asks about a name; to test a field, compare it: != ''", field)
    return element
  },
  async check(call) {
    const property = call.argument('property')
    const name = literalText(property) ?? ''
    if (call.element.syntax !== 'xml' && /^(github|runner)\./.test(name) && !adviseOnWorkflowContext(name))
      await call.lookUp(name, call.element.children[0])
  },
  evaluate({ property }, context) {
    const { properties, run } = context.project
    const bound = readBound(property, context)
    const holds =
      bound === undefined ? properties.has(property) : !(bound instanceof Absent) || !!bound.absence.isEmpty
    const unseen = holds ? undefined : adviseOnWorkflowContext(property)
    if (unseen) context.doubt(unseen)
    // absence() throws for a name that GitHub never sets. XML is exempt, since the name may be a property of the build.
    else if (!holds && bound === undefined && context.element.syntax !== 'xml') properties.absence(property)
    // A secret that does not exist, and an input that was left out, both arrive as empty text.
    const isEmptyWhenUnset =
      property.startsWith('env.') ||
      (run.given.has(property) && context.element.syntax !== 'xml') ||
      /^github\.(head|base)_ref$/.test(property)
    if (holds && isEmptyWhenUnset && properties.get(property) === '')
      context.doubt(
        `${property} is set, but empty; to ask whether it holds anything, write ${property} != ''`,
      )
    return verdict(holds, `${property} is ${holds ? 'set' : 'not set'}`)
  },
})

import { classpathOf, classpathSlot } from '../../conditions/java/class-path.js'
import { scriptAttributes } from '../../conditions/java/script/attributes.js'
import { flag, optional, required, text } from '../../engine/attributes.js'
import { type Input, part, task } from '../../engine/definition.js'
import { many } from '../../engine/slots.js'
import { COLLECTION } from '../../resources/kinds.js'
import { loaderAttributes } from './definers.js'
import { currentAntlib, definedName, namespaceFor, sharedClasspath, uri } from './own.js'

const attribute = part({
  name: 'attribute',
  summary: 'An attribute of the new statement, which the script reads with `attributes.get(name)`.',
  attributes: {
    name: required(text, 'Its name.'),
    default: optional(text, 'Its value where a call gives none.'),
  },
  evaluate: (input) => ({ ...input, name: input.name.toLowerCase() }),
})

const element = part({
  name: 'element',
  summary: 'A nested element of the new statement. A call that has one runs in the installed Ant.',
  attributes: {
    name: required(text, 'Its name.'),
    type: optional(text, 'The task or type that it is.'),
    classname: optional(text, 'Its Java class, in place of `type`.'),
  },
  evaluate: (input) => ({ ...input, name: input.name.toLowerCase() }),
})

const children = {
  attributes: many(attribute, 'Its attributes.'),
  elements: many(element, 'Its nested elements.'),
  ...classpathSlot,
  resources: many(COLLECTION, 'More of the script.'),
}

export type ScriptParts = Input<Record<never, never>, typeof children>

export const scriptdef = task({
  name: 'scriptdef',
  summary:
    'Defines a statement that runs a script, in antgate or in the installed Ant as `<scriptcondition>` does.',
  example:
    '<scriptdef name="greet" language="javascript">project.setNewProperty("said", "hi")</scriptdef><greet/><isset property="said"/>',
  attributes: {
    name: required(text, 'The name of the new statement.'),
    uri,
    ...scriptAttributes,
    ...loaderAttributes,
    compiled: optional(flag, 'Accepted for Ant; it changes nothing.', false),
  },
  children,
  defines: definedName,
  async evaluate(input, context) {
    const { project } = context
    const given = sharedClasspath(project, input.loaderref, await classpathOf(input, context))
    const script = { ...input, classpath: given ?? currentAntlib(project)?.classpath }
    const { defineScript } = await import('./script-call.js')
    await defineScript(input.name, namespaceFor(project, input.uri), script, context)
  },
})

import { classpathOf } from '../../resources/java/class-path.js'
import { scriptAttributes } from '../../conditions/java/script/attributes.js'
import { flag, optional, required, text } from '../../engine/declaring/attributes.js'
import { task } from '../../engine/declaring/definition.js'
import { loaderAttributes } from './definer-input.js'
import {
  currentAntlib,
  definedName,
  namespaceFor,
  sharedClasspath,
  uri,
} from '../../java/ant/own-definitions.js'
import { children } from './script-parts.js'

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
    compiled: optional(flag, 'Has no effect.', false),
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

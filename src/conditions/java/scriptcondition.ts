import { flag, optional } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { classpathOf, classpathSlot } from '../../resources/java/class-path.js'
import { scriptAttributes } from './script/attributes.js'

export const scriptcondition = condition({
  name: 'scriptcondition',
  runs: 'script',
  summary:
    'A script evaluates to `true`, or sets `self.value` to `true`. JavaScript runs in antgate; other languages, and scripts that use Java classes, run in the installed Ant.',
  example: `scriptcondition('javascript', 'project.getProperty("os.name").length > 0')`,
  exactCase: true,
  attributes: {
    ...scriptAttributes,
    value: optional(flag, 'The verdict if the script gives none.', false),
  },
  positional: ['language', 'script'],
  children: classpathSlot,
  async evaluate(input, context) {
    const { evaluateScript } = await import('./script/run.js')
    return evaluateScript({ ...input, classpath: await classpathOf(input, context) }, input.value, context)
  },
})

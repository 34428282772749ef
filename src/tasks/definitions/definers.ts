import { classpathSlot } from '../../resources/java/class-path.js'
import { type Definition, task } from '../../engine/declaring/definition.js'
import { definedName } from '../../java/ant/own-definitions.js'
import { attributes, type DefinerName } from './definer-input.js'

const definer = (name: DefinerName, summary: string): Definition =>
  task({
    name,
    summary,
    example: `<${name} name="licensed" classname="org.example.Licensed" classpath="tools.jar"/><licensed/>`,
    attributes,
    children: classpathSlot,
    defines: definedName,
    async evaluate(input, context) {
      const { runDefiner } = await import('./load.js')
      await runDefiner(name, input, context)
    },
  })

export const typedef = definer(
  'typedef',
  'Defines elements from Java classes, or loads an antlib. A class that is used as a condition runs in the installed Ant.',
)
export const taskdef = definer(
  'taskdef',
  'Like `<typedef>`, for tasks. A Java task can be defined, but running it is an error.',
)
export const componentdef = definer(
  'componentdef',
  'Like `<typedef>`, for elements that can only be nested in others.',
)

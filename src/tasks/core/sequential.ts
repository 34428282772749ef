import { task } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'

export const sequential = task({
  name: 'sequential',
  summary: 'Runs the statements inside it, so that one `if:` or `unless:` can cover them all.',
  example: '<sequential if:set="release"><fail unless="version"/></sequential>',
  pure: true,
  unchecked: 'children',
  isBlock: true,
  defines: () => 'any',
  evaluate(_, context) {
    if (context.element.text.trim() !== '') throw new GateError('<sequential> takes no text')
    return context.run(context.element.children)
  },
})

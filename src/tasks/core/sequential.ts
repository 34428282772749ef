import { task } from '../../engine/definition.js'

export const sequential = task({
  name: 'sequential',
  summary: 'Runs the statements inside it, so that one `if:` or `unless:` can cover them all.',
  example: '<sequential if:set="release"><fail unless="version"/></sequential>',
  pure: true,
  unchecked: 'children',
  defines: () => 'any',
  evaluate: (_, context) => context.run(context.element.children),
})

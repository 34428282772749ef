import { required, text } from '../../engine/declaring/attributes.js'
import { renamed, task } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { rawAttribute } from '../../syntax/tree.js'
import { buildState } from './targets.js'

export const target = task({
  name: 'target',
  summary:
    'A group of statements that runs only if the `target` input names it or a target that `depends` on it. It supports `if`, `unless` and `extensionOf`.',
  example: '<project><target name="check"><fail unless="version"/></target><and/></project>',
  pure: true,
  unchecked: 'everything',
  evaluate(_, { element, project }) {
    // Top-level targets are collected before any statement runs, so a target that was not collected is
    // misplaced.
    if (!project.store.get(buildState).targets.includes(element))
      throw new GateError(`<${element.name}> must stand directly inside a <project>`)
  },
})

export const extensionPoint = {
  ...renamed(target, 'extension-point', 'An empty target that others join with `extensionOf`.'),
  example: undefined,
}

export const description = task({
  name: 'description',
  summary: 'Describes the project, and does nothing.',
  pure: true,
  unchecked: 'everything',
  evaluate: () => undefined,
})

export const RUN_TARGET = '(target)'

export const runTarget = task({
  name: RUN_TARGET,
  summary: 'Runs the target that the user named, once the top-level statements have run.',
  hidden: true,
  pure: true,
  attributes: { name: required(text, 'The target.') },
  async evaluate({ name }, context) {
    const { properties, store } = context.project
    const state = store.get(buildState)
    state.isInTarget = true
    for (const { name: current, element } of state.targets.plan(name)) {
      const [ifValue = '', unless = ''] = ['if', 'unless'].map((key) => rawAttribute(element, key))
      const runs = properties.allows(await context.expand(ifValue), await context.expand(unless))
      const guards = [ifValue && `if=${ifValue}`, unless && `unless=${unless}`].filter(Boolean).join(', ')
      await context.run(element.children, {
        skipped: runs ? undefined : `target ${current} is skipped (${guards})`,
      })
    }
  },
})

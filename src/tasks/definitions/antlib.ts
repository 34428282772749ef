import type { Context } from '../../engine/declaring/context.js'
import { condition, task } from '../../engine/declaring/definition.js'
import { CONDITION } from '../../engine/declaring/kinds.js'
import { ANTLIB_ELEMENT } from '../../engine/declaring/registry.js'
import { GateError } from '../../support/errors.js'
import { antlibResource, findOwn } from '../../java/ant/own-definitions.js'

async function loadDefinition(context: Context): Promise<void> {
  const { name, namespace } = context.element
  const { loadAntlibOf } = await import('./load.js')
  await loadAntlibOf(namespace, context)
  if (findOwn(context.project, name, namespace)) return
  const advice = `no ${antlibResource(namespace)} on Ant's class path defines it; load one with <typedef>`
  throw new GateError(`unknown element <${name}> of ${namespace}: ${advice}`)
}

const traits = {
  name: ANTLIB_ELEMENT,
  summary: 'Loads the antlib of a namespace, and then evaluates the element that it defines.',
  hidden: true,
  unchecked: 'everything',
} as const

export const antlibStatement = task({
  ...traits,
  defines: () => 'any',
  async evaluate(_, context) {
    await loadDefinition(context)
    await context.run([context.element])
  },
})

export const antlibCondition = condition({
  ...traits,
  async evaluate(_, context) {
    await loadDefinition(context)
    return {
      ...(await context.evaluate(context.element, CONDITION)),
      reason: '',
      label: context.element.namespace,
    }
  },
})

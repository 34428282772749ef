import { markup } from '../../java/ant/markup.js'
import type { Script } from '../../conditions/java/script/attributes.js'
import type { JavaScriptRun } from '../../java/script/javascript.js'
import { scriptMarkup, sourceOf, tryInProcess } from '../../conditions/java/script/run.js'
import type { Context } from '../../engine/declaring/context.js'
import { task } from '../../engine/declaring/definition.js'
import { readText } from '../../resources/content.js'
import { GateError } from '../../support/errors.js'
import { argumentsOf } from './call.js'
import { addOwn } from '../../java/ant/own-definitions.js'
import type { ScriptParts } from './script-parts.js'

type ScriptDefinition = Script & ScriptParts

function checkParts({ attributes, elements }: ScriptParts): void {
  for (const group of [attributes, elements]) {
    if (new Set(group.map(({ name }) => name)).size < group.length)
      throw new GateError('<scriptdef> declares a name twice')
  }
  const unclear = elements.find(({ type, classname }) => (type === undefined) === (classname === undefined))
  if (unclear) throw new GateError(`the element ${unclear.name} needs either type or classname`)
}

async function callScript(script: ScriptDefinition, context: Context): Promise<void> {
  const { element } = context
  const given = argumentsOf(
    context,
    script.attributes.map(({ name }) => name),
  )
  const values = new Map(script.attributes.map((each) => [each.name, each.default]))
  for (const [name, value] of given) values.set(name, await context.expand(value))
  const text = await context.expand(element.text)
  const bind: JavaScriptRun['bind'] = (beans) => ({
    self: {
      getText: () => text || null,
      fail(message: unknown) {
        throw new GateError(`<${element.name}> failed: ${String(message)}`)
      },
    },
    globals: {
      attributes: beans.map('attributes', (name) => values.get(name)),
      elements: beans.map('elements', () => undefined),
    },
  })
  const source = await sourceOf(script, context)
  const result =
    element.children.length > 0
      ? 'a script with nested elements'
      : tryInProcess(script, source, bind, context)
  if (typeof result !== 'string') return
  const { runInAnt } = await import('../../java/ant/ant.js')
  await runInAnt(element, result, context)
}

export async function defineScript(
  name: string,
  namespace: string,
  written: ScriptDefinition,
  context: Context,
): Promise<void> {
  checkParts(written)
  const script = { ...written }
  for (const collection of script.resources)
    for (const resource of await collection.resources()) script.script += await readText(resource, context)
  const forAnt = scriptMarkup('scriptdef', script, { name })
  forAnt.children.push(
    ...script.attributes.map((each) => markup('attribute', each)),
    ...script.elements.map((each) => markup('element', each)),
  )
  const call = task({
    name,
    runs: 'script',
    summary: 'A script.',
    unchecked: 'everything',
    evaluate: (_, inner) => callScript(script, inner),
  })
  addOwn(context.project, { name, namespace, forAnt }, [call])
}

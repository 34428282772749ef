import { required, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { type Definition, task } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { javaTrim } from '../../support/java-text.js'
import { type Element, isCoreNamespace } from '../../syntax/tree.js'
import { addOwn, definedName, findOwn, namespaceFor, uri } from '../../java/ant/own-definitions.js'
import { refusedTask } from './refused-task.js'

/** The call's attributes and text override the preset's, and its nested elements come after the preset's. */
function merge(preset: Element, call: Element): Element {
  const isOverridden = (name: string): boolean =>
    call.attributes.some((each) => each.name.toLowerCase() === name.toLowerCase())
  return {
    ...call,
    name: preset.name,
    namespace: preset.namespace,
    attributes: [...preset.attributes.filter(({ name }) => !isOverridden(name)), ...call.attributes],
    children: [...preset.children, ...call.children],
    text: javaTrim(call.text) === '' ? preset.text : call.text,
  }
}

function withPreset(base: Definition, preset: Element): Definition {
  return {
    ...base,
    rewrite: (call) => base.rewrite?.(merge(preset, call)) ?? merge(preset, call),
    isStatementHere: (call, place) => base.isStatementHere?.(merge(preset, call), place) ?? true,
    isCheck: (call) => base.isCheck?.(merge(preset, call)) ?? false,
  }
}

/**
 * As in Ant, the preset must be a task or a type. If Ant is not installed, an unknown name is assumed to be
 * an Ant task.
 */
async function checkDefined(
  { name, namespace, at }: Element,
  isKnown: boolean,
  context: Context,
): Promise<void> {
  if (findOwn(context.project, name, namespace)) return
  const { isEngineType, isListedByAnt } = await import('./known-types.js')
  if (isEngineType(name, namespace, context) || (isKnown && !isCoreNamespace(namespace))) return
  if (isCoreNamespace(namespace) && ((await isListedByAnt(name, context)) ?? !isKnown)) return
  throw new GateError(
    `<presetdef> needs a task or a type, and <${name}> is ${isKnown ? 'neither' : 'unknown'}`,
    { at },
  )
}

export const presetdef = task({
  name: 'presetdef',
  summary:
    'Defines an element as the task or type nested in it, with those attributes and children filled in.',
  example: '<presetdef name="folder"><available type="dir"/></presetdef><folder file="src"/>',
  pure: true,
  unchecked: 'children',
  attributes: { name: required(text, 'The name of the new element.'), uri },
  defines: (element) =>
    element.children.some(({ name }) => name.endsWith('def')) ? 'any' : definedName(element),
  async evaluate({ name, uri }, context) {
    const { project, element } = context
    const [preset, another] = element.children
    if (!preset || another) throw new GateError('<presetdef> needs exactly one nested element')
    const bases = project.registry.candidates(preset)
    await checkDefined(preset, bases.length > 0, context)
    const declarations = bases.map((base) => withPreset(base, preset))
    if (bases.length === 0)
      declarations.push(refusedTask(name, `stands for <${preset.name}>, which antgate does not run`))
    addOwn(project, { name, namespace: namespaceFor(project, uri), forAnt: element }, declarations)
  },
})

import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Context } from '../../engine/declaring/context.js'
import { GateError } from '../../support/errors.js'
import { javaTrim } from '../../support/java-text.js'
import { formatMebibytes, MAX_EXPANSION_LENGTH } from '../../support/limits.js'
import type { Element } from '../../syntax/tree.js'
import { isContextName } from '../../engine/state/runner-contexts.js'
import { argumentsOf } from './call.js'
import type { Macro } from './macro-parts.js'

/** The size that each element adds toward the expansion limit, in addition to its text. */
const ELEMENT_COST = 16

/** One call's statements, with its arguments filled in. */
class Expansion {
  readonly values = new Map<string, string>()
  private size = 0

  constructor(
    private readonly macro: Macro,
    private readonly call: Element,
  ) {}

  /** Substitutes each `@{name}`. `@@` becomes `@`, and an unknown name is kept. */
  fill(text: string): string {
    this.addSize(text.length)
    return text.replace(/@@|@\{([^}]*)\}/g, (_, written: string | undefined) => {
      const name = written?.toLowerCase()
      const value = name === undefined ? '@' : (this.values.get(name) ?? `@{${name}}`)
      this.addSize(value.length)
      return value
    })
  }

  /**
   * `isArgument` means that the element comes from the call, so the macro's element names are not substituted
   * in it.
   */
  copy(element: Element, isArgument: boolean): Element {
    this.addSize(ELEMENT_COST)
    const copied: Element = {
      ...element,
      attributes: element.attributes.map((each) =>
        typeof each.value === 'string' ? { ...each, value: this.fill(each.value) } : each,
      ),
      text: this.fill(element.text),
      children: [],
    }
    for (const child of element.children) {
      const declared = isArgument
        ? undefined
        : this.macro.elements.find(({ name }) => name === child.name.toLowerCase())
      if (!declared) {
        copied.children.push(this.copy(child, isArgument))
        continue
      }
      const given = this.contentFor(declared)
      copied.text += this.fill(given.text)
      for (const each of given.children) copied.children.push(this.copy(each, true))
    }
    return copied
  }

  private contentFor({
    name,
    implicit,
    optional,
  }: Macro['elements'][number]): Pick<Element, 'text' | 'children'> {
    const { children } = this.call
    const whole = children.length > 0 ? { text: '', children } : undefined
    const given = implicit ? whole : children.find((each) => each.name.toLowerCase() === name)
    if (given || optional) return given ?? { text: '', children: [] }
    throw new GateError(`<${this.call.name}> needs ${implicit ? 'nested elements' : `a nested <${name}>`}`)
  }

  private addSize(size: number): void {
    this.size += size
    if (this.size > MAX_EXPANSION_LENGTH)
      throw new GateError(
        `the macro expands to more than the limit of ${formatMebibytes(MAX_EXPANSION_LENGTH)}`,
      )
  }
}

function checkNested({ elements }: Macro, call: Element): void {
  if (elements.some(({ implicit }) => implicit)) return
  const left = new Set(elements.map(({ name }) => name))
  for (const child of call.children) {
    if (left.delete(child.name.toLowerCase())) continue
    const isRepeat = elements.some(({ name }) => name === child.name.toLowerCase())
    throw new GateError(`<${call.name}> takes ${isRepeat ? 'only one' : 'no'} nested <${child.name}>`, child)
  }
}

/**
 * Ant expands an argument at the call, and again where it is used. Text from the environment or the event
 * must not be expanded twice, so if it contains a `$`, the `${name}` is passed on unexpanded.
 */
function expandArgument(written: string, context: Context): Promise<string> {
  const mustStayUnexpanded = (name = ''): boolean =>
    isContextName(name) && (context.project.properties.get(name)?.includes('$') ?? false)
  return context.expand(
    written.replace(/\$\$|\$\{([^}]*)\}/g, (whole, name?: string) =>
      mustStayUnexpanded(name) ? `$${whole}` : whole,
    ),
  )
}

function textOf({ text: declared }: Macro, { name, text }: Element): string {
  if (!declared && javaTrim(text) !== '') throw new GateError(`<${name}> takes no text`)
  const value = text || (declared?.default ?? (declared && !declared.optional ? undefined : ''))
  if (value === undefined) throw new GateError(`<${name}> needs text`)
  return declared?.trim ? javaTrim(value) : value
}

export async function callMacro(macro: Macro, context: Context): Promise<void> {
  const call = context.element
  // Yields to the event loop, so that recursive macros cannot block a deadline or a signal.
  await nextTurn()
  checkNested(macro, call)
  const given = argumentsOf(
    context,
    macro.attributes.map(({ name }) => name),
  )
  const expansion = new Expansion(macro, call)
  for (const { name, default: fallback, doubleexpanding } of macro.attributes) {
    let value = given.get(name)
    if (value !== undefined && doubleexpanding) value = await expandArgument(value, context)
    if (value === undefined && fallback !== undefined) value = expansion.fill(fallback)
    if (value === undefined) throw new GateError(`<${call.name}> needs ${name}`)
    expansion.values.set(name, value)
  }
  const text = textOf(macro, call)
  if (macro.text) expansion.values.set(macro.text.name, text)
  await context.run([{ ...expansion.copy(macro.sequential, false), name: 'sequential', namespace: '' }])
}

import { GateError, raise } from '../../support/errors.js'
import { nearest, suggest } from '../../support/nearest.js'
import { listSome } from '../../support/wording.js'
import {
  type Attribute,
  type Element,
  labelOfValue,
  NAMESPACE,
  rawAttribute,
  SYNTAX,
} from '../../syntax/tree.js'
import { LEFTOVER_WORKFLOW_EXPRESSION } from '../../syntax/typography.js'
import { type AttributeSpec, required, text } from '../declaring/attributes.js'
import type { Definition } from '../declaring/definition.js'
import { CONDITION, VALUE } from '../declaring/kinds.js'
import { findDefinition, unknownElement } from './lookup.js'
import { type BoundAttribute, displayName, type Node, type Operand } from '../declaring/node.js'
import type { Registry } from '../declaring/registry.js'
import type { Accepted } from '../declaring/slots.js'
import { Numeral, type Value } from '../model/value.js'
import { choiceOf } from './choices.js'
import { unknownNode } from './unknown.js'

const REFID = required(text, 'The id of an earlier element.')

export const isGuard = ({ namespace }: Attribute): boolean =>
  namespace === NAMESPACE.if || namespace === NAMESPACE.unless

/** A number literal keeps its text if a double would lose it, as with `1.10` or a very large integer. */
export const valueOfLiteral = ({ value, text }: NonNullable<Element['constant']>): Value =>
  typeof value === 'number' && (String(value) !== text || Math.abs(value) > Number.MAX_SAFE_INTEGER)
    ? new Numeral(text, value, 'number')
    : value

export const conditionAsValueMessage = (shown: string, wanted: string, advice: string | undefined): string =>
  `${shown} is only true or false, but ${wanted} is wanted here${advice ? `; ${advice}` : ''}`

function conditionAsValue({ element, definition }: Node, wanted: string): GateError {
  const shown =
    element.name.startsWith('(') || element.operator ? labelOfValue(element) : displayName(element)
  const message = conditionAsValueMessage(shown, wanted, definition.adviceAsValue)
  return new GateError(message, { ...element, problem: { code: 'wrong-type' } })
}

function fits({ attributes, children }: Element, definition: Definition): boolean {
  const keys = Object.keys(definition.attributes).map((key) => key.toLowerCase())
  const takesMore =
    Object.keys(definition.children).length > 0 ||
    Object.values(definition.attributes).some(({ type }) => type.variadic)
  return (
    attributes.every(({ name }) => keys.includes(name.toLowerCase())) &&
    (takesMore || children.length <= definition.positional.length)
  )
}

/** Matches elements with their definitions, and rejects anything that the definitions do not declare. */
export class Binder {
  /** If `onError` returns instead of throwing, binding continues with the next attribute or operand. */
  constructor(
    private readonly registry: Registry,
    private readonly onError: (error: GateError) => void = raise,
  ) {}

  /** Binds an element that must be one of `accepts`. */
  bindAs(element: Element, accepts: Accepted[], where = 'here'): Node {
    const definition = findDefinition(element, accepts, this.registry)
    if (definition) return this.bind(element, definition)
    const takesValue = element.syntax === 'expression' && accepts.includes(CONDITION)
    const value = takesValue ? findDefinition(element, [VALUE], this.registry) : undefined
    if (value) return { ...this.bind(element, value), readAsCondition: true }
    throw unknownElement(element, takesValue ? [...accepts, VALUE] : accepts, this.registry, where)
  }

  /**
   * Binds an element that is used as a value. If a boolean is wanted, `||` is a logical or unless a default
   * follows.
   */
  bindValue(element: Element, wantsTruth = false): Node {
    const choice = choiceOf(element)
    const meant = choice && (choice.hasDefault || !wantsTruth) ? { ...element, name: choice.name } : element
    const [value, condition] = [VALUE, CONDITION].map((kind) => findDefinition(meant, [kind], this.registry))
    // If the name is both a value and a condition, the arguments decide which is meant.
    if (value && condition && !fits(meant, value)) return this.bind(meant, condition)
    return this.bindAs(meant, [VALUE, CONDITION], 'where a value is wanted')
  }

  bind(written: Element, definition: Definition): Node {
    const element = definition.rewrite?.(written) ?? written
    const node: Node = {
      definition,
      element,
      attributes: [],
      children: [],
      guards: element.attributes.filter(isGuard),
    }
    if (definition.unchecked === 'everything') return { ...node, id: rawAttribute(element, 'id') }
    for (const attribute of element.attributes) {
      // As in Ant, attributes in other namespaces are ignored.
      if (!attribute.namespace || attribute.namespace === element.namespace)
        this.tryStep(node, () => this.bindAttribute(node, attribute))
    }
    if (definition.unchecked !== 'children') {
      this.tryStep(node, () => this.bindText(node))
      for (const child of element.children) {
        if (child.attributes.some(isGuard)) this.bindGuardedChild(node, child)
        // A placeholder for the bad argument keeps the later arguments in their positions.
        else if (!this.tryStep(node, () => this.bindChild(node, child)))
          this.bindPositional(node, child, true)
      }
    }
    if (node.refid && (node.attributes.length > 0 || node.children.length > 0)) {
      this.onError(new GateError(`${displayName(element)} takes nothing else beside refid`, node.refid))
    }
    return node
  }

  private tryStep(node: Node, step: () => void): boolean {
    try {
      step()
      return true
    } catch (error) {
      if (!(error instanceof GateError)) throw error
      this.onError(error)
      node.isBroken = true
      return false
    }
  }

  private bindAttribute(node: Node, { name, value, at }: Attribute): void {
    const { definition, element } = node
    const isXml = element.syntax === 'xml'
    const declared = Object.entries(definition.attributes).filter(([, spec]) => !(isXml && spec.content))
    const lowerName = name.toLowerCase()
    const [key, spec] = declared.find(([each]) => each.toLowerCase() === lowerName) ?? []
    if (key && spec) {
      const others = node.attributes.filter((each) => each.key !== key)
      if (!isXml && others.length < node.attributes.length)
        throw new GateError(`${key} is given twice`, { at })
      node.attributes = [...others, { key, spec, at, operand: this.operand(value, spec, at) }]
    } else if (lowerName === 'refid' && definition.kind.referable) {
      node.refid = { key: 'refid', spec: REFID, at, operand: this.operand(value, REFID, at) }
    } else if (typeof value === 'string' && name === 'id') node.id = value
    else if (!isXml || definition.noDescription || !['description', 'taskname'].includes(lowerName)) {
      const names = declared.map(([each]) => each)
      const help =
        suggest(name, names) || (names.length ? `; it takes ${listSome(names, 20)}` : '; it takes none')
      const problem = { code: 'unknown-attribute', fix: nearest(name, names) } as const
      throw new GateError(`${displayName(element)} has no attribute ${name}${help}`, { at, problem })
    }
  }

  private bindText(node: Node): void {
    const { definition, element } = node
    const [key, spec] = Object.entries(definition.attributes).find(([, each]) => each.content) ?? []
    if (element.text === '') return
    if (key && spec) {
      const operand: Operand =
        spec.content === 'verbatim'
          ? { from: 'constant', value: element.text }
          : this.operand(element.text, spec, element.at)
      node.attributes.push({ key, spec, operand, at: element.at })
    } else if (/[^ \t\n\r]/.test(element.text)) {
      const cause =
        element.text.trim() === '' ? '; it holds a no-break space, so type an ordinary space instead' : ''
      throw new GateError(`${displayName(element)} takes no text${cause}`, { at: element.at })
    }
  }

  /** As in Ant, an error in an element is ignored if its `if:` or `unless:` disables the element. */
  private bindGuardedChild(node: Node, child: Element): void {
    try {
      new Binder(this.registry).bindChild(node, child)
    } catch (error) {
      if (!(error instanceof GateError)) throw error
      const guards = child.attributes.filter(isGuard)
      const { definition } = node
      const unbound = { definition, element: child, attributes: [], children: [], guards, bindError: error }
      node.children.push({ slot: '', node: unbound })
    }
  }

  private bindChild(node: Node, child: Element): void {
    const { definition, element } = node
    if (child.name === SYNTAX.lambda) return this.bindLambda(node, child)
    const slots = Object.entries(definition.children).filter(([, { isLambda }]) => !isLambda)
    for (const [slot, { accepts }] of slots) {
      if (accepts.includes(VALUE)) return void node.children.push({ slot, node: this.bindValue(child) })
      const found = findDefinition(child, accepts, this.registry)
      if (found) return void node.children.push({ slot, node: this.bind(child, found) })
    }
    const isArgument = element.syntax === 'expression'
    const isValue = findDefinition(child, [VALUE, CONDITION], this.registry) !== undefined
    if (isArgument && isValue && this.bindPositional(node, child)) return
    const where = `in ${displayName(element)}`
    const [slot, conditions] = slots.find(([, { accepts }]) => accepts.includes(CONDITION)) ?? []
    if (slot && conditions)
      return void node.children.push({ slot, node: this.bindAs(child, conditions.accepts, where) })
    if (isArgument && isValue) {
      const signature = `${element.name}(${definition.positional.join(', ')})`
      if (slots.length < Object.keys(definition.children).length)
        throw new GateError(`${displayName(element)} needs this written as x => …, where x is an item`, child)
      const advice =
        (definition.kind !== CONDITION && definition.adviceAsValue) || 'give the others as name=value'
      throw new GateError(`one argument too many for ${signature}; ${advice}`, child)
    }
    const accepts = slots.flatMap(([, each]) => each.accepts)
    throw unknownElement(
      child,
      isArgument && definition.positional.length ? [...accepts, VALUE] : accepts,
      this.registry,
      where,
    )
  }

  private bindLambda(node: Node, lambda: Element): void {
    const [slot, { accepts = [] } = {}] =
      Object.entries(node.definition.children).find(([, each]) => each.isLambda) ?? []
    const [body] = lambda.children as [Element]
    if (!slot)
      throw new GateError(
        `${displayName(node.element)} takes no x => …; to choose items, write filter(list, x => …), and to compare, type >=`,
        lambda,
      )
    const bound = accepts.includes(VALUE) ? this.bindValue(body) : this.bindAs(body, accepts, 'after =>')
    node.children.push({ slot, node: { ...bound, parameter: lambda.text } })
  }

  private bindPositional(node: Node, argument: Element, isUnknown = false): boolean {
    const { positional, attributes: specs } = node.definition
    const given = (key: string): BoundAttribute | undefined =>
      node.attributes.find((each) => each.key === key)
    const key = positional.find((each) => !given(each)) ?? positional.at(-1) ?? ''
    const [spec, earlier] = [specs[key], given(key)]
    if (!spec || (earlier && !spec.type.variadic)) return false
    const operand: Operand = isUnknown
      ? { from: 'node', node: unknownNode(argument) }
      : this.operand(argument, spec, argument.at)
    if (earlier?.operand.from === 'list') earlier.operand.items.push(operand)
    else if (earlier) return false
    else {
      node.attributes.push({
        key,
        spec,
        at: argument.at,
        operand: spec.type.variadic ? { from: 'list', items: [operand] } : operand,
      })
    }
    return true
  }

  private operand(value: string | Element, { type }: AttributeSpec, at: Element['at']): Operand {
    if (typeof value === 'string') {
      if (/(?<!\$)\$\{\{/.test(value))
        throw new GateError(LEFTOVER_WORKFLOW_EXPRESSION, { at, problem: { code: 'syntax' } })
      return value.includes('$') ? { from: 'template', text: value } : { from: 'constant', value }
    }
    const { constant } = value
    if (constant)
      return {
        from: 'constant',
        value: type.keepsType ? valueOfLiteral(constant) : constant.text,
        element: value,
      }
    if (type.takesName && value.dottedName) return { from: 'constant', value: value.dottedName }
    const node = this.bindValue(value, type.use === 'flag' && !type.keepsType)
    if (node.definition.kind === CONDITION && !type.takesCondition) throw conditionAsValue(node, type.name)
    return { from: 'node', node }
  }
}

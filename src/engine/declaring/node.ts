import { GateError, toGateError } from '../../support/errors.js'
import type { PathScope } from '../../support/paths.js'
import type { Position } from '../../support/position.js'
import { type Attribute, type Element, labelOfValue, SYNTAX } from '../../syntax/tree.js'
import type { AttributeSpec } from './attributes.js'
import type { Definition } from './definition.js'
import type { Value } from '../model/value.js'
import type { Doubt } from '../model/doubt.js'
import type { Binding, OperandForm } from '../state/bindings.js'
import { CONDITION } from './kinds.js'

export type Operand =
  /** XML text whose `${…}` is still to be expanded. */
  | { from: 'template'; text: string }
  | { from: 'constant'; value: Value; element?: Element }
  /** A template, once it has been expanded. */
  | { from: 'expansion'; value: Value; mayDiffer: boolean; doubts: Doubt[] }
  | { from: 'node'; node: Node }
  | { from: 'list'; items: Operand[] }

export interface BoundAttribute {
  key: string
  spec: AttributeSpec
  operand: Operand
  at: Position
}

/** An element, matched with its definition. */
export interface Node {
  definition: Definition
  element: Element
  attributes: BoundAttribute[]
  children: { slot: string; node: Node }[]
  /** The element's `if:` and `unless:` attributes. */
  guards: Attribute[]
  id?: string
  refid?: BoundAttribute
  /** The error from binding a guarded element. It is thrown only if the guards enable the element. */
  bindError?: GateError
  /** An error in the element has been reported, so some of its attributes or children may be missing. */
  isBroken?: boolean
  /** The node is a value that is used as a condition. */
  readAsCondition?: boolean
  /** The parameter's name, if the node is the body of an `x => …`. */
  parameter?: string
  /** A guard of one of the children read something that may change, so the next attempt may have other children. */
  mayDiffer?: boolean
}

export const displayName = ({ name, syntax }: Element): string =>
  syntax === 'xml' ? `<${name}>` : `${name}()`

export function parseAttribute(
  { element }: Node,
  { key, spec, at }: BoundAttribute,
  value: Value,
  scope: PathScope,
): unknown {
  try {
    return spec.type.parse(value, {
      basedir: scope.basedir,
      platform: scope.platform,
      syntax: element.syntax,
    })
  } catch (error) {
    const { message, retry, evidence, problem } = toGateError(error)
    const where = element.name.startsWith('(')
      ? labelOfValue(element)
      : key === element.name
        ? key
        : `${element.name} ${key}`
    throw Object.assign(
      new GateError(`${where}: ${message}`, {
        at,
        attribute: key,
        evidence,
        problem: problem ?? { code: 'bad-literal' },
      }),
      { retry },
    )
  }
}

export function checkGuards(guards: Attribute[]): void {
  const unknown = guards.find(({ name }) => !['true', 'set', 'blank'].includes(name))
  if (unknown) throw new GateError(`if: and unless: take true, set or blank, not ${unknown.name}`, unknown)
}

/** Throws for a missing attribute, or too few or too many children. */
export function checkComplete({ definition, element, attributes, children, refid }: Node): void {
  if (refid) return
  const fail = (message: string): never => {
    throw new GateError(`${displayName(element)} ${message}`, {
      at: element.at,
      problem: { code: 'bad-arguments' },
    })
  }
  for (const [key, spec] of Object.entries(definition.attributes)) {
    if (spec.required && !attributes.some((each) => each.key === key)) fail(`needs ${key}`)
  }
  for (const [key, { min, max, isLambda }] of Object.entries(definition.children)) {
    const count = children.filter((child) => child.slot === key).length
    if (isLambda && (count < min || count > max)) fail(`needs one ${key}, written as x => …`)
    if (count > max) fail(`takes only one nested ${key}, but has ${count}`)
    if (count < min) fail(max === 1 ? `needs a nested ${key}` : `needs nested ${key}: at least ${min}`)
  }
}

const operandNodes = (operand: Operand): Node[] =>
  operand.from === 'list'
    ? operand.items.flatMap(operandNodes)
    : operand.from === 'node'
      ? [operand.node]
      : []

/** Returns a node's operands and nested elements. */
export const partsOfNode = ({ attributes, children }: Node): Node[] => [
  ...attributes.flatMap(({ operand }) => operandNodes(operand)),
  ...children.map(({ node }) => node),
]

/** Returns a node and all its descendants. */
export const nodesIn = (node: Node): Node[] => [node, ...partsOfNode(node).flatMap(nodesIn)]

export const canFold = ({ isFoldable, derivesFromArguments }: Definition): boolean =>
  isFoldable === true || derivesFromArguments === true

type LookUp = (name: string) => Partial<Binding> | undefined

function isLiteral(node: Node, bound: LookUp): boolean {
  const { definition, element, parameter } = node
  const inner: LookUp = (name) => (name === parameter ? { form: 'literal' } : bound(name))
  if (element.name === SYNTAX.name)
    return (
      element.dottedName === 'null' ||
      inner(element.dottedName?.replace(/\..*/s, '') ?? '')?.form === 'literal'
    )
  return (
    element.syntax === 'expression' &&
    canFold(definition) &&
    partsOfNode(node).every((part) => isLiteral(part, inner))
  )
}

export function classifyOperand(operand: Operand, bound: LookUp): OperandForm {
  if (operand.from === 'template' || operand.from === 'expansion') return 'computed'
  const node = operand.from === 'node' ? operand.node : undefined
  if (node?.definition.kind === CONDITION) return 'condition'
  if (operandNodes(operand).every((each) => isLiteral(each, bound))) return 'literal'
  const isNamedDefault =
    node?.element.name === SYNTAX.name && bound(node.element.dottedName ?? '')?.form === 'defaulted'
  return isNamedDefault || node?.definition.suppliesDefault ? 'defaulted' : 'computed'
}

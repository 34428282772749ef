import { GateError, raise } from '../../support/errors.js'
import type { PathScope } from '../../support/paths.js'
import { type Element, rawAttribute } from '../../syntax/tree.js'
import { Binder, isGuard } from './bind.js'
import { unknownNode } from './unknown.js'
import { CheckNames } from './check-names.js'
import type { Definition, StatementPlace } from '../declaring/definition.js'
import { CONDITION, TASK } from '../declaring/kinds.js'
import { UnknownElement, unknownElement } from './lookup.js'
import { checkComplete, checkGuards, type Node, parseAttribute, partsOfNode } from '../declaring/node.js'
import type { Registry } from '../declaring/registry.js'

export interface ValidationScope extends PathScope {
  registry: Registry
  /** Also rejects XML that lacks an attribute or a child. Ant reports that only when it evaluates the element. */
  thorough?: boolean
  /** If this callback returns, validation continues. By default the error is thrown. */
  onError?: (error: GateError) => void
}

/** Finds a statement's definition: a task, a bare condition, or a data type that is declared for later reference. */
export function findStatement(
  element: Element,
  place: StatementPlace,
  registry: Registry,
): Definition | undefined {
  const candidates = registry.candidates(element)
  return (
    candidates.find((each) => each.kind === TASK && (each.isStatementHere?.(element, place) ?? true)) ??
    candidates.find((each) => each.kind === CONDITION) ??
    candidates.find((each) => each.kind.referable)
  )
}

export function bindStatement(
  element: Element,
  place: StatementPlace,
  registry: Registry,
  onError?: ValidationScope['onError'],
): Node {
  const definition = findStatement(element, place, registry)
  if (definition) return new Binder(registry, onError).bind(element, definition)
  const referable = registry.all().filter(({ kind }) => kind.referable)
  throw unknownElement(element, [CONDITION, TASK, ...referable], registry, 'among statements')
}

export const isCheck = (definition: Definition, element: Element): boolean =>
  definition.kind === CONDITION || (definition.isCheck?.(element) ?? false)

/** Runs a step and passes a `GateError` to `onError`, in which case the result is undefined. */
export function tryStep<T>({ onError = raise }: ValidationScope, step: () => T): T | undefined {
  try {
    return step()
  } catch (error) {
    if (!(error instanceof GateError)) throw error
    return void onError(error)
  }
}

function checkNode(node: Node, scope: ValidationScope): void {
  const check = (step: () => unknown): void => {
    if (!tryStep(scope, () => [step()])) node.isBroken = true
  }
  check(() => checkGuards(node.guards))
  if (node.guards.length > 0 && !scope.thorough) return
  const { bindError } = node
  if (bindError) return check(() => raise(bindError))
  if (!node.isBroken && (scope.thorough || node.element.syntax === 'expression'))
    check(() => checkComplete(node))
  for (const attribute of node.attributes) {
    const { operand } = attribute
    if (operand.from === 'constant') check(() => parseAttribute(node, attribute, operand.value, scope))
  }
  for (const part of partsOfNode(node)) checkNode(part, scope)
}

function validated(element: Element, scope: ValidationScope, bind: (binder: Binder) => Node): Node {
  const node = tryStep(scope, () => bind(new Binder(scope.registry, scope.onError))) ?? unknownNode(element)
  checkNode(node, scope)
  return node
}

export const validateExpression = (element: Element, scope: ValidationScope): Node =>
  validated(element, scope, (binder) => binder.bindAs(element, [CONDITION], 'where a condition is wanted'))

export const validateValue = (element: Element, scope: ValidationScope): Node =>
  validated(element, scope, (binder) => binder.bindValue(element))

/**
 * Validates statements without running them, and returns the nodes of those that the source has not redefined.
 * Names that earlier statements define are accepted.
 */
export function validateStatements(
  statements: Element[],
  inProject: boolean,
  scope: ValidationScope,
): Node[] {
  const names = new CheckNames()
  const defined = new Set<string>()
  let definesAnything = false
  return statements.flatMap((element, index) => {
    const errors: GateError[] = []
    const own = { ...scope, onError: (error: GateError) => void errors.push(error) }
    const place = { inProject, isLast: index === statements.length - 1 }
    const node = tryStep(own, () => bindStatement(element, place, scope.registry, own.onError))
    if (node) checkNode(node, own)
    const id = rawAttribute(element, 'id')
    const isGuarded = element.attributes.some(isGuard)
    if (node && id !== undefined && isCheck(node.definition, element) && !isGuarded)
      tryStep(own, () => names.claim(id, element.at))
    const mayBeDefined = (error: GateError): boolean =>
      error instanceof UnknownElement && (definesAnything || defined.has(error.element.name.toLowerCase()))
    const isRedefined = defined.has(element.name.toLowerCase())
    const isSuppressed = (isGuarded && !scope.thorough) || isRedefined || errors.some(mayBeDefined)
    if (!isSuppressed) for (const bindError of errors) (scope.onError ?? raise)(bindError)
    const added = (errors.length === 0 && node?.definition.defines?.(element)) || []
    if (added === 'any') definesAnything = true
    else for (const name of added) defined.add(name.toLowerCase())
    return node && !isRedefined ? [node] : []
  })
}

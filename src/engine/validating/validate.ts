import type { PathScope } from '../../support/paths.js'
import { type Element, rawAttribute } from '../../syntax/tree.js'
import { Binder, isGuard } from './bind.js'
import { CheckNames } from './check-names.js'
import type { Definition, StatementPlace } from '../declaring/definition.js'
import { CONDITION, TASK } from '../declaring/kinds.js'
import { UnknownElement, unknownElement } from './lookup.js'
import { checkComplete, checkGuards, type Node, type Operand, parseAttribute } from '../declaring/node.js'
import type { Registry } from '../declaring/registry.js'

export interface ValidationScope extends PathScope {
  registry: Registry
  /** Also refuse XML that lacks an attribute or a child, which Ant minds only where it evaluates it. */
  thorough?: boolean
}

/** What a statement is: a task, a bare condition, or a data type that is there to be referred to. */
export function findStatement(
  element: Element,
  place: StatementPlace,
  registry: Registry,
): Definition | undefined {
  const candidates = registry.candidates(element)
  return (
    candidates.find((each) => each.kind === TASK && (each.claims?.(element, place) ?? true)) ??
    candidates.find((each) => each.kind === CONDITION) ??
    candidates.find((each) => each.kind.referable)
  )
}

export function bindStatement(element: Element, place: StatementPlace, registry: Registry): Node {
  const definition = findStatement(element, place, registry)
  if (definition) return new Binder(registry).bind(element, definition)
  const referable = registry.all().filter(({ kind }) => kind.referable)
  throw unknownElement(element, [CONDITION, TASK, ...referable], registry, 'among statements')
}

export const isCheck = (definition: Definition, element: Element): boolean =>
  definition.kind === CONDITION || (definition.isCheck?.(element) ?? false)

function checkNode(node: Node, scope: ValidationScope): void {
  checkGuards(node.guards)
  if (node.guards.length > 0 && !scope.thorough) return
  if (node.mistake) throw node.mistake
  if (scope.thorough || node.element.syntax === 'expression') checkComplete(node)
  const checkOperand = (operand: Operand): void => {
    if (operand.from === 'node') checkNode(operand.node, scope)
    if (operand.from === 'list') operand.items.forEach(checkOperand)
  }
  for (const attribute of node.attributes) {
    if (attribute.operand.from === 'constant') parseAttribute(node, attribute, attribute.operand.value, scope)
    else checkOperand(attribute.operand)
  }
  for (const child of node.children) checkNode(child.node, scope)
}

export function validateExpression(element: Element, scope: ValidationScope): Node {
  const node = new Binder(scope.registry).bindAs(element, [CONDITION], 'where a condition is wanted')
  checkNode(node, scope)
  return node
}

export function validateValue(element: Element, scope: ValidationScope): Node {
  const node = new Binder(scope.registry).bindValue(element)
  checkNode(node, scope)
  return node
}

/** Finds what can be found without running anything. Names that the statements define are let through. */
export function validateStatements(statements: Element[], inProject: boolean, scope: ValidationScope): void {
  const names = new CheckNames()
  const defined = new Set<string>()
  let definesAnything = false
  statements.forEach((element, index) => {
    try {
      const node = bindStatement(
        element,
        { inProject, isLast: index === statements.length - 1 },
        scope.registry,
      )
      checkNode(node, scope)
      const id = rawAttribute(element, 'id')
      const isNamedCheck = id !== undefined && isCheck(node.definition, element)
      if (isNamedCheck && !element.attributes.some(isGuard)) names.claim(id, element.at)
      const added = node.definition.defines?.(element) ?? []
      if (added === 'any') definesAnything = true
      else for (const name of added) defined.add(name.toLowerCase())
    } catch (error) {
      if (!scope.thorough && element.attributes.some(isGuard)) return
      const mayBeDefined =
        error instanceof UnknownElement && (definesAnything || defined.has(error.element.name.toLowerCase()))
      if (!mayBeDefined && !defined.has(element.name.toLowerCase())) throw error
    }
  })
}

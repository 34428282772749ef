// Binds and checks a parsed source. `check()`, `--validate` and every run all use this file.
import { Checker, type CheckUse } from '../engine/checking/checker.js'
import type { CheckScope, Names } from '../engine/checking/scope.js'
import { ANY, type Type } from '../engine/model/types.js'
import type { Inferred } from '../engine/declaring/call.js'
import { TASK } from '../engine/declaring/kinds.js'
import { type Node, nodesIn } from '../engine/declaring/node.js'
import type { Registry } from '../engine/declaring/registry.js'
import { isContextName } from '../engine/state/runner-contexts.js'
import { CheckNames } from '../engine/validating/check-names.js'
import {
  tryStep,
  validateExpression,
  validateStatements,
  validateValue,
  type ValidationScope,
} from '../engine/validating/validate.js'
import { errorOf, GateError, problemOf } from '../support/errors.js'
import type { Problem } from '../support/problems.js'
import { askedName } from '../syntax/names.js'
import type { Body, Entry, Parsed } from '../syntax/parse.js'
import { type Element, SYNTAX } from '../syntax/tree.js'
import { certainStatements } from '../tasks/project/build.js'
import { findCycle, mapDependencies, orderValues, valuesUsedBy } from './dependencies.js'

/** A whole source, or one entry of a checklist. */
export interface Part {
  entry?: Omit<Entry, 'body'>
  body: Body
  /** The expression, or the statements that are certain to run. */
  nodes: Node[]
  message?: Node
  /** The type of a value entry. */
  type?: Type
  /** The value entries that this part refers to. */
  values: string[]
  /** The checks that this part refers to, and may wait for. */
  checks: CheckUse[]
  problems: Problem[]
}

export interface Checked {
  parts: Part[]
  /** The problems of all parts. */
  problems: Problem[]
  /** The first error that prevents a run from starting. */
  fatalError?: GateError
}

export interface SourceScope extends CheckScope {
  registry: Registry
  target?: string
}

const startOf = (parsed: Parsed) => (parsed.kind === 'single' ? parsed : parsed.entries[0])?.at

function statementsOf(elements: Element[], target: string | undefined, scope: ValidationScope): Node[] {
  const { statements, inProject } = certainStatements(elements, target)
  return validateStatements(statements, inProject, scope)
}

function bindBody(
  { entry, body }: Pick<Part, 'entry' | 'body'>,
  target: string | undefined,
  scope: ValidationScope,
): Node[] {
  if (body.syntax === 'expression')
    return [(entry?.isValue ? validateValue : validateExpression)(body.element, scope)]
  if (!entry?.isValue) return statementsOf(body.elements, target, scope)
  throw new GateError('a value is an expression; for a check, write : in place of =', {
    at: entry.at,
    problem: { code: 'syntax' },
  })
}

/**
 * Binds the statements inside each `<sequential>`. A run binds them only on arrival, so their errors do not stop it
 * from starting.
 */
function blocksIn(nodes: Node[], scope: ValidationScope): Node[] {
  const mayDefine = ({ definition, element }: Node): boolean =>
    !definition.isBlock && definition.defines?.(element) !== undefined
  if (nodes.some(mayDefine)) return []
  const inner = nodes.flatMap(({ definition, element, guards }) =>
    definition.isBlock && guards.length === 0 ? validateStatements(element.children, true, scope) : [],
  )
  return inner.length > 0 ? [...inner, ...blocksIn(inner, scope)] : []
}

/** Collects the names that may legitimately be unset: those that `isset()` tests, and any that XML may set. */
const mentionedIn = (nodes: Node[]): string[] =>
  nodes
    .flatMap(nodesIn)
    .flatMap(({ element }) =>
      element.syntax === 'xml'
        ? element.attributes.flatMap(({ value }) => (typeof value === 'string' ? value : []))
        : (askedName(element) ?? []),
    )

function needlessElse({ entry, message, nodes: [node] }: Part, { isLiteral, type }: Inferred): Problem[] {
  if (!entry?.isValue || !message || !node) return []
  const isTruth = type.kinds.join() === 'truth'
  const isName = node.element.name === SYNTAX.name && isContextName(node.element.dottedName ?? '')
  if (!isTruth && !isLiteral && !isName) return []
  const advice = isTruth
    ? `write ${entry.name}: to make it a check`
    : `add a check such as ${entry.name} != ''`
  const text = `${entry.name} is a value, which passes whatever it is, so this is never shown; ${advice}`
  return [{ code: 'needless-else', message: text, at: message.element.at, end: message.element.end }]
}

/** Removes circular references between checks. If the name may also be a property, no problem is reported. */
function breakCycles(parts: Part[], { run, knowsProperties }: CheckScope): void {
  const dependencies = mapDependencies(parts)
  for (const part of parts) {
    part.checks = part.checks.filter((use) => {
      const cycle = findCycle(part.entry?.name ?? '', use.name, dependencies)
      if (cycle && knowsProperties && part.body.syntax === 'expression') {
        const problem: Problem = {
          code: 'circle',
          message: `checks wait for each other in a circle: ${cycle.join(' → ')}`,
          at: use.at,
          end: use.end,
        }
        part.problems.push(problem)
        run.staticErrors.set(use.reader, errorOf(problem))
      }
      return !cycle
    })
  }
}

export async function checkSource(parsed: Parsed, scope: SourceScope): Promise<Checked> {
  const { run, registry, target } = scope
  const fatalErrors: GateError[] = []
  const validation = {
    ...run,
    registry,
    thorough: !scope.isRun,
    onError: (error: GateError) => void fatalErrors.push(error),
  }
  if (target && (parsed.kind !== 'single' || parsed.body.syntax !== 'xml'))
    fatalErrors.push(new GateError('target needs an Ant project in XML as the source'))
  const entries = parsed.kind === 'checklist' ? parsed.entries : []
  const claimed = new CheckNames()
  for (const { name, at } of entries) tryStep(validation, () => claimed.claim(name, at))
  const valueNames = new Set(entries.flatMap(({ name, isValue }) => (isValue ? name : [])))
  const bodies =
    parsed.kind === 'single'
      ? [{ body: parsed.body }]
      : entries.map(({ body, ...entry }) => ({ entry, body }))
  const parts = bodies.map((each): Part => ({
    ...each,
    nodes: [],
    values: valuesUsedBy(each.body, valueNames),
    checks: [],
    problems: [],
  }))
  const values = orderValues(parts, run.given, validation.onError)
  const ordered = [...values, ...parts.filter(({ entry }) => !entry?.isValue)]
  for (const part of ordered) {
    part.nodes = tryStep(validation, () => bindBody(part, target, validation)) ?? []
    part.message = part.body.message && validateValue(part.body.message, validation)
  }

  const unparsed = parsed.kind === 'checklist' ? parsed.unparsed : []
  const bound = new Map<string, Inferred>()
  // A value entry that has not been checked yet, as in a cycle, may have any type.
  for (const name of [...valueNames, ...unparsed])
    bound.set(name, {
      at: startOf(parsed) ?? { source: { text: '' }, offset: 0 },
      label: name,
      type: ANY,
      isLiteral: false,
    })
  const checks = new Set(entries.flatMap(({ name, isValue }) => (isValue ? [] : name)))
  const mentioned = new Set(mentionedIn(parts.flatMap(({ nodes }) => nodes)))
  const checker = new Checker(scope, registry)
  for (const part of ordered) {
    const { entry, message, problems } = part
    const onError = (error: GateError): void =>
      void problems.push(problemOf(error, 'bad-arguments', error.at ?? (part.nodes[0] as Node).element.at))
    const blocks = blocksIn(part.nodes, { ...validation, onError })
    const nodes = [...part.nodes, ...blocks]
    const isOpen = nodes.some(({ definition }) => definition.kind === TASK)
    const names: Names = {
      bound,
      checks,
      mentioned: blocks.length > 0 ? new Set([...mentioned, ...mentionedIn(blocks)]) : mentioned,
      isOpen,
    }
    for (const node of nodes) {
      const known = await checker.check(node, names)
      if (!entry?.isValue) continue
      part.type = known.type
      bound.set(entry.name, known)
      checker.remember(entry.name, known, node)
      problems.push(...needlessElse(part, known))
    }
    // References in the `else` message are dropped, because waiting for them would delay the check.
    part.checks = checker.checkUses.splice(0)
    if (message) await checker.check(message, names)
    checker.checkUses.length = 0
    for (const problem of checker.problems.splice(0)) problems.push(problem)
  }
  breakCycles(parts, scope)

  const at = startOf(parsed)
  const fatal = at ? fatalErrors.map((error) => problemOf(error, 'bad-arguments', at)) : []
  const folded =
    parsed.kind === 'checklist' && parsed.doubt?.at && !scope.isRun
      ? [problemOf(parsed.doubt, 'folded-lines', parsed.doubt.at)]
      : []
  return {
    parts,
    problems: [...fatal, ...folded, ...parts.flatMap(({ problems }) => problems)],
    fatalError: fatalErrors[0],
  }
}

import { GateError, toGateError } from '../../support/errors.js'
import { MAX_DEPTH } from '../../support/limits.js'
import { suggest } from '../../support/nearest.js'
import { pauseIfBusy } from '../../support/timers.js'
import { type Element, SYNTAX } from '../../syntax/tree.js'
import { Binder } from '../validating/bind.js'
import { XmlExpander } from './xml-expander.js'
import type { Context, WaitedVerdict } from '../declaring/context.js'
import { hasEffect, evaluateWithEffect } from './effects.js'
import type { Verdict, FullVerdict } from '../model/explanation.js'
import type { Frame, Loop } from './frame.js'
import { evaluateOncePerLoop, withItem, markOptionalField } from './loops.js'
import { rootsIn } from '../../syntax/names.js'
import { itemsOf, wholeListOf } from '../model/fields.js'
import { asBoolean, asText } from '../model/reading.js'
import type { Binding, OperandForm } from '../state/bindings.js'
import { CONDITION, isKind, type Kind, VALUE } from '../declaring/kinds.js'
import { labelWithArguments } from './labels.js'
import { waitForCondition } from './nested-wait.js'
import { runNetworkProbe } from '../waiting/network.js'
import {
  checkComplete,
  displayName,
  classifyOperand,
  type Node,
  type Operand,
  parseAttribute,
} from '../declaring/node.js'
import type { Child } from '../declaring/slots.js'
import { explain, skippedEntry } from './trace.js'
import { describeValue, RichValue, type Value } from '../model/value.js'
import type { Timing } from '../waiting/waiting.js'
import type { Position } from '../../support/position.js'
import { reportAbsent, doubtEmptySearch } from '../declaring/use.js'
import {
  reportAbsentInAttribute,
  inheritFromArguments,
  appendAbsentNames,
  truthOfCheck,
  applyProvenance,
  reporterAt,
} from './operands.js'
import { validateValue } from '../validating/validate.js'

const childNodes = new WeakMap<object, Node>()
/** These errors already have their position and retry flag, which the enclosing elements must not change. */
const locatedErrors = new WeakSet<GateError>()

export const createExpander = (frame: Frame): XmlExpander =>
  new XmlExpander(
    frame.project,
    async (node) => {
      const { kind } = node.definition
      return kind.toText ? kind.toText(await evaluateReference(node, frame)) : node.element.name
    },
    (name, at) => truthOfCheck(name, at, frame),
  )

/** Evaluates a condition, and adds its explanation to the trace. */
export const evaluateCondition = (node: Node, frame: Frame): Promise<FullVerdict> =>
  frame.loops ? evaluateOncePerLoop(node, frame, () => verdictOf(node, frame)) : verdictOf(node, frame)

async function verdictOf(node: Node, frame: Frame): Promise<FullVerdict> {
  const { changes } = frame.project
  const before = changes.count
  const found = await explain(node, frame, async (inner) => {
    const result = await evaluateNode(node, inner)
    return node.readAsCondition
      ? readAsCondition(node, inner, result as Value, changes.count !== before)
      : (result as Verdict)
  })
  return { ...found, final: changes.count === before }
}

function readAsCondition(node: Node, frame: Frame, value: Value, mayDiffer: boolean): Verdict {
  try {
    reportAbsent(value, 'flag', reporterAt(node.element.at, frame))
    const holds = asBoolean(value)
    const hasOwnTruth = value instanceof RichValue && value.truth?.() !== undefined
    const reason = `is ${hasOwnTruth ? holds : describeValue(value)}`
    return { holds, reason: node.element.constant ? '' : reason }
  } catch (error) {
    const mistake = Object.assign(toGateError(error, node.element.at), { retry: mayDiffer })
    locatedErrors.add(mistake)
    throw mistake
  }
}

const evaluateAny = (node: Node, frame: Frame): Promise<unknown> =>
  node.readAsCondition || node.definition.kind === CONDITION
    ? evaluateCondition(node, frame)
    : evaluateNode(node, frame)

export async function evaluateValue(node: Node, frame: Frame): Promise<Value> {
  if (node.definition.kind === CONDITION) return (await evaluateCondition(node, frame)).holds
  const evaluate = (inner: Frame) => evaluateNode(node, inner) as Promise<Value>
  if (!frame.loops) return evaluate(frame)
  return markOptionalField(
    await evaluateOncePerLoop(node, frame, () => evaluate(frame)),
    node,
    frame,
    evaluate,
  )
}

async function valueOf(operand: Operand, at: Position, frame: Frame): Promise<Value> {
  switch (operand.from) {
    case 'template':
      return createExpander(frame).expand(operand.text, at)
    case 'expansion':
      if (operand.mayDiffer) frame.project.changes.note()
      frame.project.doubts.note(...operand.doubts)
      return operand.value
    case 'constant':
      return operand.value
    case 'node':
      return evaluateValue(operand.node, frame)
    case 'list': {
      const values: Value[] = []
      for (const item of operand.items) values.push(await valueOf(item, at, frame))
      return values
    }
  }
}

function evaluateReference(node: Node, frame: Frame): Promise<unknown> {
  const { following } = frame
  if (following.includes(node)) throw new GateError(`the reference ${node.id} leads back to itself`)
  if (following.length >= MAX_DEPTH)
    throw new GateError(`references are nested deeper than the limit of ${MAX_DEPTH} levels`)
  return evaluateAny(node, { ...frame, following: [...following, node] })
}

async function dereference<T>(id: string, kind: Kind<T>, frame: Frame): Promise<T> {
  const { references, changes } = frame.project
  const node = references.get(id)
  if (changes.propertiesMayDiffer) changes.note()
  if (!node) throw new GateError(`nothing before this has the id ${id}${suggest(id, references.keys())}`)
  if (!isKind(node.definition.kind, kind))
    throw new GateError(`${id} is a ${displayName(node.element)}, which is no ${kind.name}`)
  return (await evaluateReference(node, frame)) as T
}

/** Copies a checker's error, because every entry that reaches the error modifies its own. */
function copyStaticError(mistake: GateError): GateError {
  const error = new GateError(mistake.message, mistake)
  locatedErrors.add(error)
  return error
}

/** Evaluates the attributes and children, then the element itself. */
export async function evaluateNode(node: Node, frame: Frame): Promise<unknown> {
  const { definition, element } = node
  const { changes } = frame.project
  const input: Record<string, unknown> = {}
  const values = new Map<string, Value>()
  const changeable = new Set<string>()
  // Awaiting first keeps deep nesting from overflowing the stack, and lets the deadline interrupt a long evaluation.
  await pauseIfBusy(frame.scope.signal)
  const mistake = frame.project.run.staticErrors.get(element.at)
  if (mistake) throw copyStaticError(mistake)
  checkComplete(node)
  for (const [key, spec] of Object.entries(definition.attributes)) input[key] = spec.default

  /** Gives an error its position. The error is retried if it concerns a value that may change. */
  const locateError = (thrown: unknown): GateError => {
    if (thrown instanceof GateError && locatedErrors.has(thrown)) return thrown
    const key = thrown instanceof GateError ? thrown.attribute : undefined
    const error = toGateError(thrown, node.attributes.find((each) => each.key === key)?.at ?? element.at)
    appendAbsentNames(error, node, values, key)
    error.retry ||= key === undefined ? changeable.size > 0 : changeable.has(key)
    locatedErrors.add(error)
    return error
  }

  try {
    for (const attribute of node.refid ? [node.refid] : node.attributes) {
      const before = changes.count
      const value = await valueOf(attribute.operand, attribute.at, frame)
      if (changes.count !== before) changeable.add(attribute.key)
      values.set(attribute.key, value)
      reportAbsentInAttribute(node, attribute, value, frame)
      input[attribute.key] = parseAttribute(node, attribute, value, frame.project)
      if (value === '' && attribute.spec.type.use === 'search')
        doubtEmptySearch(attribute.key, contextFor(node, frame, new Set()))
    }
    if (node.refid) return await dereference(input.refid as string, definition.kind, frame)
    if (frame.open?.node === node) frame.open.entry.name = labelWithArguments(node, values)
    if (node.mayDiffer) changes.note()
    const afterAttributes = changes.count
    const pending = await fillSlots(node, input, frame, values.get('list'), changeable.size > 0)
    if (!definition.pure) changes.note()
    const evaluate = (): unknown => definition.evaluate(input, contextFor(node, frame, pending))
    const result = await (hasEffect(node, values)
      ? evaluateWithEffect(node, { values, input }, frame, evaluate)
      : evaluate())
    frame.scope.signal.throwIfAborted()
    for (const skipped of pending) frame.trace.push(skippedEntry(skipped))
    if (definition.kind === CONDITION && (result as Verdict).final) changes.count = afterAttributes
    return definition.kind === VALUE ? inheritFromArguments(node, result as Value, values, frame) : result
  } catch (error) {
    throw locateError(error)
  }
}

/**
 * Fills `input` from the slots. Returns the lazy conditions, each of which is removed from the set when it is
 * evaluated.
 */
async function fillSlots(
  node: Node,
  input: Record<string, unknown>,
  frame: Frame,
  list: Value | undefined,
  mayDiffer: boolean,
): Promise<Set<Node>> {
  const pending = new Set<Node>()
  for (const [key, slot] of Object.entries(node.definition.children)) {
    const results: unknown[] = []
    const evaluate = slot.accepts.includes(VALUE) ? evaluateValue : evaluateAny
    for (const { node: child } of node.children.filter((each) => each.slot === key)) {
      if (slot.isLambda) {
        const loop: Loop = {
          parameter: child.parameter ?? '',
          items: itemsOf(wholeListOf(list ?? [])) ?? [],
          binding: {
            mayDiffer,
            form: formOfAttribute(node, 'list', frame) === 'literal' ? 'literal' : 'computed',
          },
          results: rootsIn(child.element).has(child.parameter ?? '') ? new Map() : undefined,
          hasField: new Map(),
        }
        const inLoop = { ...frame, loops: [...(frame.loops ?? []), loop] }
        results.push((item: Value) => evaluate(child, withItem(inLoop, loop, item)))
        continue
      }
      if (!slot.lazy) {
        results.push(await evaluate(child, frame))
        continue
      }
      if (slot.accepts.includes(CONDITION)) pending.add(child)
      const handle: Child<unknown> = {
        element: child.element,
        evaluate() {
          pending.delete(child)
          return evaluate(child, frame)
        },
      }
      childNodes.set(handle, child)
      results.push(handle)
    }
    input[key] = slot.max === 1 ? results[0] : results
  }
  return pending
}

export const bindingOf = (name: string, { parameters, project }: Frame): Binding | undefined =>
  parameters?.get(name) ?? project.values.get(name)

const operandOf = ({ attributes }: Node, key: string): Operand | undefined =>
  attributes.find((each) => each.key === key)?.operand

function formOfAttribute(node: Node, key: string, frame: Frame): OperandForm | undefined {
  const operand = operandOf(node, key)
  return operand && classifyOperand(operand, (name) => bindingOf(name, frame))
}

/** Resolves the name of a value entry to that entry's expression, and returns any other element unchanged. */
export const resolveExpression = (element: Element, frame: Frame): Element =>
  (element.name === SYNTAX.name && bindingOf(element.dottedName ?? '', frame)?.element) || element

function contextFor(node: Node, frame: Frame, pending: Set<Node>): Context {
  const { element } = node
  const { project, scope } = frame
  return {
    element,
    needs: node.definition.needs,
    project,
    signal: scope.signal,
    waiting: scope.waiting,
    network: (probe, ownLimitMs) => runNetworkProbe(probe, scope, ownLimitMs),
    pace: (pace) => scope.pace(pace),
    ...reporterAt(element.at, frame),
    formOf: (key) => formOfAttribute(node, key, frame),
    expressionOf(key) {
      const operand = operandOf(node, key)
      if (operand?.from === 'node') return resolveExpression(operand.node.element, frame)
      return operand?.from === 'constant' ? operand.element : undefined
    },
    mayChange: () => project.changes.note(),
    wait(child: Child<FullVerdict>, timing: Timing): Promise<WaitedVerdict> {
      const nested = childNodes.get(child) as Node
      pending.delete(nested)
      return waitForCondition((inner) => evaluateCondition(nested, inner), frame, timing)
    },
    bound: (name) => applyProvenance(bindingOf(name, frame), frame)?.value,
    truthOf: (name) => truthOfCheck(name, element.at, frame),
    evaluateValue: (other) => evaluateValue(validateValue(other, project), frame),
    findReference: (id) => project.references.get(id),
    dereference: (id, kind) => dereference(id, kind, frame),
    expand: async (text) => asText(await createExpander(frame).expand(text, element.at)),
    run(statements, options = {}) {
      if (!frame.host) throw new GateError('statements exist only in XML')
      return frame.host.run(statements, options)
    },
    async evaluate<T>(other: Element, kind: Kind<T>): Promise<T> {
      const bound = new Binder(project.registry).bindAs(other, [kind])
      return (await evaluateAny(await createExpander(frame).expandNode(bound), frame)) as T
    },
  }
}

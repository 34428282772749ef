// Infers the type of each bound element and collects the problems. It runs nothing that has a side effect.
import { listChoices, quote } from '../../support/wording.js'
import { truthOfWord, unreadable } from '../model/reading.js'
import { isContextName } from '../state/runner-contexts.js'
import { errorOf, GateError, problemOf, toGateError } from '../../support/errors.js'
import type { Position } from '../../support/position.js'
import { type Code, type Problem, severityOf, type SourceRange } from '../../support/problems.js'
import { rootsIn } from '../../syntax/names.js'
import { type Element, isSingleQuoted, labelOfValue } from '../../syntax/tree.js'
import { ANY, itemTypeOf, listOf, orAbsent, TEXT, TRUTH, type Type, unionOf } from '../model/types.js'
import { describeValue, kindOf, type Value } from '../model/value.js'
import { type Call, type Inferred, literalText, placeOfValue } from '../declaring/call.js'
import { CONDITION } from '../declaring/kinds.js'
import { type BoundAttribute, type Node, canFold, type Operand, parseAttribute } from '../declaring/node.js'
import { Project } from '../declaring/project.js'
import type { Registry } from '../declaring/registry.js'
import { evaluateValue } from '../evaluating/evaluate.js'
import type { Frame } from '../evaluating/frame.js'
import { singleQuotesIn } from '../evaluating/unexpanded.js'
import { conditionAsValueMessage } from '../validating/bind.js'
import { validateValue } from '../validating/validate.js'
import { fieldType } from './field-types.js'
import { isProperty, lookUpName } from './names.js'
import { requireOperand } from './readings.js'
import type { CheckScope, Names } from './scope.js'

/** A name that may refer to a check. */
export interface CheckUse extends SourceRange {
  name: string
  /** The position of the element or attribute that reads the name. */
  reader: Position
  isInText: boolean
}

interface LocalScope extends Names {
  /** The parameters of the enclosing lambdas. */
  parameters: readonly string[]
  /** A constant value entry short-circuits this part, so it never runs and its problems are not reported. */
  isUnreachable: boolean
  /** This part is an operand of a `||` that supplies a default. */
  hasDefault?: boolean
}

const withValue = (inferred: Inferred, value: Value): Inferred => ({
  ...inferred,
  value,
  type: { ...inferred.type, kinds: [kindOf(value)] },
})

export class Checker {
  /** The caller empties both lists after each entry. */
  readonly problems: Problem[] = []
  readonly checkUses: CheckUse[] = []
  /** The frame in which constants are evaluated. Its dummy loop caches each result for the enclosing expression. */
  private readonly frame: Frame

  constructor(
    private readonly scope: CheckScope,
    private readonly registry: Registry,
  ) {
    this.frame = {
      project: new Project(scope.run),
      scope: { signal: new AbortController().signal, waiting: false, pace: () => undefined },
      trace: [],
      following: [],
      loops: [{ parameter: '', items: [], results: new Map(), hasField: new Map() }],
    }
  }

  check(node: Node, names: Names): Promise<Inferred> {
    return this.infer(node, { ...names, parameters: [], isUnreachable: false })
  }

  /** Records a constant value entry, so that later constant expressions can use it. */
  remember(name: string, { value }: Inferred, { element }: Node): void {
    const { values } = this.frame.project
    const behind = values.get(element.dottedName ?? '')?.element
    if (value !== undefined) values.set(name, { value, form: 'literal', element: behind ?? element })
  }

  private note(problem: Problem, { element }: Node, where: LocalScope): void {
    if (where.isUnreachable) return
    this.problems.push(problem)
    // Only an expression fails on this error when it runs. XML follows Ant, which can ignore some errors.
    const { staticErrors } = this.scope.run
    if (
      severityOf(problem.code) === 'error' &&
      element.syntax === 'expression' &&
      !staticErrors.has(element.at)
    )
      staticErrors.set(element.at, errorOf(problem))
  }

  private async infer(node: Node, where: LocalScope): Promise<Inferred> {
    const { definition, element } = node
    const [given, nested] = [new Map<string, Inferred>(), new Map<string, Inferred[]>()]
    const call = this.callOf(node, given, nested, where)
    const before = this.problems.length
    const hasNoError = (): boolean =>
      !node.isBroken &&
      !node.bindError &&
      this.problems.slice(before).every(({ code }) => severityOf(code) !== 'error')
    for (const attribute of node.attributes) {
      const inferred = await this.operand(attribute.operand, attribute.at, node, where)
      given.set(attribute.key, inferred)
      if (!node.isBroken) await this.checkArgument(inferred, attribute, node, call)
    }
    let inner = definition.suppliesDefault ? { ...where, hasDefault: true } : where
    for (const { slot, node: child } of node.children) {
      const inferred = await this.infer(child, this.within(child, given.get('list'), inner))
      if (!nested.has(slot)) nested.set(slot, [])
      nested.get(slot)?.push(inferred)
      if (definition.children[slot]?.lazy && inferred.isLiteral && rootsIn(child.element).size > 0)
        inner = { ...inner, isUnreachable: true }
    }
    if (!where.isUnreachable && !node.bindError) this.scope.usage?.calls.push({ definition, call })
    const parts = [...given.values(), ...[...nested.values()].flat()]
    const isCondition = definition.kind === CONDITION && !definition.gives
    const type = definition.gives ?? (isCondition ? TRUTH : ANY)
    const mayBeAbsent =
      definition.derivesFromArguments && parts.some((part) => part.type.kinds.includes('absent'))
    let inferred: Inferred = {
      at: element.at,
      end: element.syntax === 'expression' ? element.end : undefined,
      label: labelOfValue(element),
      type: mayBeAbsent && type.kinds.includes('text') ? orAbsent(type) : type,
      isLiteral:
        element.syntax === 'expression' && canFold(definition) && parts.every(({ isLiteral }) => isLiteral),
      condition: isCondition ? { advice: definition.adviceAsValue } : undefined,
    }
    try {
      if (!node.isBroken && !node.bindError) inferred = { ...inferred, ...(await definition.check?.(call)) }
      if (hasNoError() && inferred.isLiteral && inferred.value === undefined)
        inferred = await this.evaluateConstant(inferred, node, where)
    } catch (error) {
      this.note(problemOf(error, 'bad-literal', element.at), node, where)
    }
    if (!hasNoError())
      inferred = { ...inferred, type: isCondition ? TRUTH : ANY, isLiteral: false, value: undefined }
    if (!node.readAsCondition) return inferred
    const text = element.constant && literalText(inferred)
    // As in `x == 'a' || 'b'`.
    if (text && truthOfWord(text) === undefined)
      call.report(
        'wrong-type',
        `${quote(text)} is not true or false; compare something with it, as in x in [${inferred.label}, …]`,
      )
    else if (!inferred.isLiteral && inferred.type.item?.kinds.join() === 'truth')
      call.report(
        'wrong-type',
        `${inferred.label} is a list, and so true whatever its items are; write all(…) or any(…)`,
      )
    else if (inferred.type.fields && inferred.type.kinds.join() === 'record')
      call.report(
        'wrong-type',
        `${inferred.label} is an object, and so true whatever it holds; ask about its ${listChoices(Object.keys(inferred.type.fields))}`,
      )
    else if (inferred.type.findMismatch?.('true', 'equals') && inferred.type.findMismatch('false', 'equals'))
      call.report('fails-if-set', unreadable(inferred.label, 'text', 'truth').message)
    else await call.require(inferred, 'truth')
    return { ...inferred, isLiteral: inferred.isLiteral && hasNoError() }
  }

  private async evaluateConstant(
    inferred: Inferred,
    node: Node,
    { parameters }: LocalScope,
  ): Promise<Inferred> {
    const roots = rootsIn(node.element)
    if (parameters.some((name) => roots.has(name))) return inferred
    // Without this, the node's truth would be cached instead of its value.
    return withValue(inferred, await evaluateValue({ ...node, readAsCondition: false }, this.frame))
  }

  /** Inside a lambda, binds the parameter to the type of the list's items. */
  private within({ parameter, element }: Node, list: Inferred | undefined, where: LocalScope): LocalScope {
    if (parameter === undefined) return where
    const type = list ? itemTypeOf(list.type) : ANY
    const item = {
      at: element.at,
      label: parameter,
      type,
      isLiteral: list?.isLiteral ?? false,
      among: list?.items,
    }
    return {
      ...where,
      bound: new Map(where.bound).set(parameter, item),
      parameters: [...where.parameters, parameter],
    }
  }

  private async operand(operand: Operand, at: Position, node: Node, where: LocalScope): Promise<Inferred> {
    if (operand.from === 'node') return this.infer(operand.node, where)
    if (operand.from === 'template') return this.template(operand.text, at, node, where)
    if (operand.from === 'list') {
      const items: Inferred[] = []
      for (const item of operand.items) items.push(await this.operand(item, at, node, where))
      const type = listOf(unionOf(items.map((item) => item.type)))
      return { at, label: 'this', type, items, isLiteral: items.every(({ isLiteral }) => isLiteral) }
    }
    const { value } = operand
    const element = operand.from === 'constant' ? operand.element : undefined
    const literal = element && { at: element.at, end: element.end }
    if (element && isSingleQuoted(element) && !this.scope.isRun) {
      const names = () => [...where.bound.keys(), ...this.scope.run.given.keys()]
      for (const message of singleQuotesIn(String(element.constant?.text), isContextName, names))
        this.note({ code: 'single-quotes', message, ...literal, at: element.at }, node, where)
    }
    const inferred = { at, ...literal, label: describeValue(value), type: TEXT, isLiteral: true, literal }
    return withValue({ ...inferred, start: typeof value === 'string' ? value : undefined }, value)
  }

  /** XML text with `${…}` in it. */
  private async template(text: string, at: Position, node: Node, where: LocalScope): Promise<Inferred> {
    let type: Type = ANY
    for (const [whole, name] of text.matchAll(/\$\$|\$\{([\w.-]+)\}/g)) {
      const found = name === undefined ? undefined : await this.lookUp(name, { at }, node, where, true)
      // An unset name stays as written, so the result is always text, but keeps the known format.
      if (whole === text && found?.type?.findMismatch) type = { ...found.type, kinds: TEXT.kinds }
    }
    return { at, label: text, type, isLiteral: false }
  }

  private lookUp(
    name: string,
    place: SourceRange,
    node: Node,
    where: LocalScope,
    isInText = false,
  ): Promise<Partial<Inferred>> {
    const { source, offset } = place.at
    if (
      isContextName(name) &&
      !where.isUnreachable &&
      !where.bound.has(name.replace(/\..*/s, '')) &&
      !this.scope.run.given.has(name)
    )
      this.scope.usage?.reads.push({
        at: place.at,
        end: place.end,
        name,
        hasDefault: where.hasDefault ?? false,
      })
    const isVerbatim = source.text.startsWith(name, offset)
    const report = (code: Code, message: string, range: SourceRange, fix?: string): void =>
      this.note({ code, message, ...range, fix: isVerbatim ? fix : undefined }, node, where)
    return lookUpName(
      {
        name,
        place: { at: place.at, end: place.end },
        isInText,
        report: (code, message, fix) => report(code, message, place, fix),
        field: (owner, key, length) => {
          const at = { source, offset: offset + length - key.length }
          const range = isVerbatim ? { at, end: offset + length } : place
          const label = name.slice(0, length - key.length - 1)
          return fieldType(owner, key, label, this.scope.run, (code, message, fix) =>
            report(code, message, range, fix),
          )
        },
        onCheck: () => void this.checkUses.push({ ...place, name, reader: place.at, isInText }),
      },
      where,
      this.scope,
    )
  }

  private async checkArgument(
    inferred: Inferred,
    attribute: BoundAttribute,
    node: Node,
    call: Call,
  ): Promise<void> {
    const { type } = attribute.spec
    const before = this.problems.length
    // The binder misses a condition that is passed through a name. Passing it to a program or a file is harmless.
    const isSearch = node.definition.kind === CONDITION && node.definition.pure
    if (inferred.condition && !type.takesCondition && (isSearch || type.reads !== 'text') && !type.variadic)
      return call.report(
        'wrong-type',
        conditionAsValueMessage(inferred.label, type.name, inferred.condition.advice),
        inferred,
      )
    if (type.reads && node.element.syntax === 'expression' && attribute.operand.from !== 'constant')
      await call.require(inferred, type.reads)
    if (this.problems.length > before) return
    try {
      if (inferred.value !== undefined && attribute.operand.from !== 'constant')
        parseAttribute(node, attribute, inferred.value, this.scope.run)
      await type.check?.(inferred, call)
    } catch (error) {
      const { message, problem } = toGateError(error)
      call.report(
        problem?.code ?? 'bad-literal',
        message,
        placeOfValue(inferred),
        inferred.literal && problem?.fix,
      )
    }
  }

  private callOf(
    node: Node,
    given: Map<string, Inferred>,
    nested: Map<string, Inferred[]>,
    where: LocalScope,
  ): Call {
    const { element } = node
    const whole = { at: element.at, end: element.syntax === 'expression' ? element.end : undefined }
    const report: Call['report'] = (code, message, { at, end } = whole, fix) =>
      this.note({ code, message, at, end, fix }, node, where)
    return {
      element,
      argument: (key) => given.get(key),
      operand: (key) => given.get(key) as Inferred,
      nested: (slot) => nested.get(slot) ?? [],
      report,
      require: (operand, reading) => requireOperand(operand, reading, { report }),
      lookUp: (name, place = whole) => this.lookUp(name, place, node, where),
      field: (owner, key, label) =>
        fieldType(
          owner,
          typeof key.value === 'object' || typeof key.value === 'boolean' ? undefined : key.value,
          label,
          this.scope.run,
          (code, message, fix) =>
            report(code, message, key, key.at.source.text[key.at.offset - 1] === '.' ? fix : undefined),
        ),
      embedded: (inner: Element) => {
        const onError = (error: GateError): void =>
          this.note(problemOf(error, 'bad-arguments', inner.at), node, where)
        return this.infer(
          validateValue(inner, { ...this.scope.run, registry: this.registry, onError }),
          where,
        )
      },
      isProperty: (name) => where.isOpen || isProperty(name, where, this.scope),
    }
  }
}

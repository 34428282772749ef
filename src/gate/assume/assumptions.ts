// Implements the option `assume`. Each assumption is an ordinary declaration, so the engine needs no special case.
import { asBoolean } from '../../engine/model/reading.js'
import { TRUTH, TEXT, ANY, type Type } from '../../engine/model/types.js'
import type { Value } from '../../engine/model/value.js'
import type { Definition } from '../../engine/declaring/definition.js'
import { CONDITION, isKind, VALUE } from '../../engine/declaring/kinds.js'
import type { Node } from '../../engine/declaring/node.js'
import { Registry } from '../../engine/declaring/registry.js'
import { RESOURCE } from '../../resources/kinds.js'
import { StringResource } from '../../resources/single/string.js'
import { GateError, messageOf } from '../../support/errors.js'
import { suggest } from '../../support/nearest.js'
import type { Entry, Parsed } from '../../syntax/parse.js'
import { type Element, partsOfElement } from '../../syntax/tree.js'
import { checkSource, type SourceScope } from '../check-source.js'
import type { Options } from '../options.js'
import { treesOf } from '../retry-units.js'
import { readAssumed, truthIn } from './values.js'

type Signature = Omit<Definition, 'evaluate'>

function textOf(value: unknown): string {
  if (value instanceof Date) return value.toISOString()
  return typeof value === 'string' ? value : value === null ? '' : JSON.stringify(value)
}

const namesIn = (element: Element): string[] => [element.name, ...partsOfElement(element).flatMap(namesIn)]

const constantsOf = ({ attributes }: Node): Record<string, unknown> =>
  Object.fromEntries(
    attributes.flatMap(({ key, operand }) => (operand.from === 'constant' ? [[key, operand.value]] : [])),
  )

export class Assumptions {
  /** The assumptions that the run used. */
  readonly used = new Set<string>()
  readonly registry: Registry
  private readonly texts: Map<string, string>
  private readonly entries: Entry[]
  private typeError?: GateError

  /** The assumed names that occur in the source are added to `matched`. */
  constructor(
    given: NonNullable<Options['assume']>,
    private readonly parsed: Parsed,
    real: Registry,
    private readonly matched = new Set<string>(),
  ) {
    this.texts = new Map(
      Object.entries(given).flatMap(([name, value]) => (value === undefined ? [] : [[name, textOf(value)]])),
    )
    const functionsOf = (name: string): Definition[] =>
      real
        .named(name.replace(/\(\)$/, ''))
        .filter(
          ({ kind, hidden }) => !hidden && [CONDITION, VALUE, RESOURCE].some((each) => isKind(kind, each)),
        )
    // In `approvals: approvals() >= 2`, a number can only be meant for the function.
    this.entries = (parsed.kind === 'checklist' ? parsed.entries : []).filter(({ name, isValue }) => {
      const text = this.texts.get(name)
      return text !== undefined && (isValue || truthIn(text) !== undefined || functionsOf(name).length === 0)
    })
    const functions = [...this.texts.keys()].filter(
      (name) => !this.entries.some((entry) => entry.name === name),
    )
    this.registry = new Registry(
      functions.flatMap((name) =>
        functionsOf(name)
          .reverse()
          .map((each) => this.createStub(name, each)),
      ),
      real,
    )
  }

  /** Returns the source with a stub in place of each assumed entry's expression. */
  async withEntries(scope: SourceScope): Promise<Parsed> {
    const { parsed } = this
    if (parsed.kind !== 'checklist' || this.entries.length === 0) return parsed
    // This check only infers the types of the value entries. The later, real check finds any errors again.
    const { parts } = await checkSource(parsed, scope)
    scope.run.staticErrors.clear()
    const entries = parsed.entries.map((entry, index): Entry => {
      if (!this.entries.includes(entry)) return entry
      const { body, isValue } = entry
      const { type: gives = ANY, nodes: [node] = [] } = parts[index] ?? {}
      const signature: Signature = {
        name: `(assumed ${entry.name})`,
        summary: 'An entry that is assumed.',
        ...(isValue ? { kind: VALUE, gives } : { kind: CONDITION }),
        attributes: {},
        positional: [],
        children: {},
      }
      this.registry.add(this.createStub(entry.name, signature, node && constantsOf(node)))
      const { at, end } =
        body.syntax === 'xml' ? { at: entry.at, end: entry.at.offset + entry.name.length } : body.element
      const element: Element = {
        name: signature.name,
        namespace: '',
        syntax: 'expression',
        attributes: [],
        children: [],
        text: '',
        at,
        end,
      }
      return { ...entry, body: { syntax: 'expression', element, message: body.message } }
    })
    return { ...parsed, entries }
  }

  /** Throws if an assumed value does not have the required type. */
  requireReadable(): void {
    if (this.typeError) throw this.typeError
  }

  requireMatched(): void {
    const name = [...this.texts.keys()].find((each) => !this.matched.has(each))
    if (name === undefined) return
    const { parsed } = this
    const entries = parsed.kind === 'checklist' ? parsed.entries.map((entry) => entry.name) : []
    const similar = suggest(
      name,
      [...entries, ...treesOf(parsed).flatMap(namesIn)].filter((each) => each !== name),
    )
    throw new GateError(`assume: the source has no function or entry ${name}${similar}`)
  }

  /** Creates a stub with the real signature. The arguments are still evaluated, so that errors in them are reported. */
  private createStub(name: string, real: Signature, constants?: Record<string, unknown>): Definition {
    const { kind } = real
    const type: Type = real.gives ?? (kind === CONDITION ? TRUTH : kind === VALUE ? ANY : TEXT)
    const read = (input: Record<string, unknown>): Promise<Value> => {
      this.matched.add(name)
      return readAssumed(name, this.texts.get(name) ?? '', type, { ...constants, ...input }).catch(
        (error: unknown) => {
          throw (this.typeError = new GateError(`assume ${name}: ${messageOf(error)}`))
        },
      )
    }
    return {
      ...real,
      // The checker must not evaluate the stub, and a wait need not retry it.
      isFoldable: false,
      derivesFromArguments: false,
      pure: kind !== CONDITION || real.pure,
      check: () => read({}).then(() => ({})),
      evaluate: async (input, context) => {
        const value = await read(input)
        this.used.add(name)
        if (kind === CONDITION)
          return { holds: asBoolean(value), reason: `is assumed to be ${asBoolean(value)}`, final: true }
        context.addNote({ note: `${name} is assumed` })
        return kind === VALUE ? value : new StringResource(value as string)
      },
    }
  }
}

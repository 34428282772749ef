import { describeNeeds } from '../engine/declaring/needs.js'
import type { Definition } from '../engine/declaring/definition.js'
import { TRUTH, type Type } from '../engine/model/types.js'
import type { AttributeSpec } from '../engine/declaring/attributes.js'
import { CONDITION, TASK } from '../engine/declaring/kinds.js'
import { resolveAccepted } from '../engine/validating/lookup.js'
import { NAMESPACE } from '../syntax/tree.js'

/** A declaration in the words that `--help` and the reference pages use. */
export interface ElementDescription {
  name: string
  kind: string
  signature: string
  summary: string
  /** What it needs of the workflow, as a sentence. */
  needs?: string
  example?: string
  attributes: { name: string; type: string; presence: string; summary: string }[]
  slots: { accepts: string[]; count: string; summary: string }[]
  /** The elements that exist only inside this one. */
  parts: Definition[]
}

/** The fields of a record, a version or a moment, or of a list's items. */
function fieldsOf({ fields, item }: Type): string[] {
  return item ? fieldsOf(item) : Object.entries(fields ?? {}).map(([key, { name }]) => `${key}: ${name}`)
}

const resultOf = ({ gives, kind }: Definition): string =>
  gives?.name ?? (kind === CONDITION ? TRUTH.name : kind.name)

export interface Parameter {
  summary: string
  /** Its offsets in the signature. */
  range: [number, number]
  attribute?: string
  isLambda?: boolean
}

/** `named` is an attribute to show too, though it has no position. */
export function signatureOf(
  definition: Definition,
  named?: string,
): { text: string; parameters: Parameter[] } {
  const { name, kind, namespace, positional, attributes, children } = definition
  if (namespace === NAMESPACE.antunit) return { text: `<au:${name}>`, parameters: [] }
  if (kind === TASK) return { text: `<${name}>`, parameters: [] }
  let text = `${name}(`
  const parameters: Parameter[] = []
  const add = (label: string, parameter: Omit<Parameter, 'range'>): void => {
    if (parameters.length > 0) text += ', '
    parameters.push({ ...parameter, range: [text.length, (text += label).length] })
  }
  for (const attribute of positional) {
    const { type, required, summary } = attributes[attribute] as AttributeSpec
    add(`${attribute}${type.variadic ? '…' : required ? '' : '?'}: ${type.name}`, { attribute, summary })
  }
  const slots = Object.values(children)
  for (const { isLambda, accepts, summary } of slots)
    if (isLambda) add(`x => ${accepts.includes(CONDITION) ? TRUTH.name : 'value'}`, { isLambda, summary })
  const others = Object.entries(attributes).filter(([key]) => !positional.includes(key))
  for (const [attribute, { type, summary }] of others)
    if (attribute === named) add(`${attribute}=${type.name}`, { attribute, summary })
  const names = others.flatMap(([key]) => (key === named ? [] : `\`${key}\``))
  const rest = [
    ...(names.length > 0 ? [`By name: ${names.join(', ')}.`] : []),
    ...slots.flatMap(({ isLambda, summary }) => (isLambda ? [] : `As further arguments: ${summary}`)),
  ]
  if (rest.length > 0) add('…', { summary: rest.join('\n\n') })
  return { text: `${text}) → ${resultOf(definition)}`, parameters }
}

function presenceOf({ required, default: fallback, type }: Definition['attributes'][string]): string {
  if (required) return 'required'
  const isShown =
    typeof fallback === 'number' ||
    typeof fallback === 'boolean' ||
    (typeof fallback === 'string' && fallback !== '')
  if (Array.isArray(fallback)) return fallback.join(', ')
  return isShown
    ? JSON.stringify(fallback).replace(/^"|"$/g, '') + (type.name === 'duration' ? 'ms' : '')
    : ''
}

function countOf(min: number, max: number): string {
  if (max === 1) return min === 1 ? 'one' : 'at most one'
  return min > 0 ? `at least ${min}` : 'any number'
}

export function describeElement(definition: Definition): ElementDescription {
  const { name, kind, summary, example, attributes, children } = definition
  const needs = describeNeeds(definition.needs)
  const fields = definition.gives ? fieldsOf(definition.gives) : []
  const slots = Object.values(children).map((slot) => ({
    ...slot,
    accepts: slot.accepts.map(resolveAccepted),
  }))
  return {
    name,
    kind: kind.name,
    signature: signatureOf(definition).text,
    summary: fields.length > 0 ? `${summary} Fields: \`${fields.join('`, `')}\`.` : summary,
    needs: needs.length > 0 ? `Needs ${needs.join('; ')}.` : undefined,
    example,
    attributes: Object.entries(attributes).map(([key, spec]) => ({
      name: key,
      type: spec.type.name,
      presence: presenceOf(spec),
      summary: spec.content ? `${spec.summary} In XML, the text of the element.` : spec.summary,
    })),
    slots: slots.map(({ accepts, min, max, summary }) => ({
      accepts: accepts.map((each) => ('kind' in each ? `<${each.name}>` : each.name)),
      count: countOf(min, max),
      summary,
    })),
    parts: slots.flatMap(({ accepts }) => accepts.filter((each) => 'kind' in each)),
  }
}

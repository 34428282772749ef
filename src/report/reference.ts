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

/** Those of a record, a version or a moment, also in a list. */
function fieldsOf({ fields, item }: Type): string[] {
  return item ? fieldsOf(item) : Object.entries(fields ?? {}).map(([key, { name }]) => `${key}: ${name}`)
}

const resultOf = ({ gives, kind }: Definition): string =>
  gives?.name ?? (kind === CONDITION ? TRUTH.name : kind.name)

function signatureOf(definition: Definition): string {
  const { name, kind, namespace, positional, attributes, children } = definition
  if (namespace === NAMESPACE.antunit) return `<au:${name}>`
  if (kind === TASK) return `<${name}>`
  const named = positional.map((key) => {
    const { type, required } = attributes[key] as AttributeSpec
    return `${key}${type.variadic ? '…' : required ? '' : '?'}: ${type.name}`
  })
  const slots = Object.values(children)
  const lambdas = slots.flatMap(({ isLambda, accepts }) =>
    isLambda ? `x => ${accepts.includes(CONDITION) ? TRUTH.name : 'value'}` : [],
  )
  const hasMore = Object.keys(attributes).length > positional.length || slots.length > lambdas.length
  return `${name}(${[...named, ...lambdas, ...(hasMore ? ['…'] : [])].join(', ')}) → ${resultOf(definition)}`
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
    signature: signatureOf(definition),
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

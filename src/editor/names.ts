// Suggestions from the gate itself: its entries, its step's variables and properties, and the types of its values.
import { CONTEXT_TYPES, CONTEXTS, VARIABLE } from '../engine/checking/contexts.js'
import { listFields } from '../engine/checking/field-types.js'
import { ANY, DATA, itemTypeOf, type Type } from '../engine/model/types.js'
import { membersOf } from '../engine/state/runner-contexts.js'
import { checkWithoutRun } from '../gate/check.js'
import { firstContent, splitChecklist } from '../syntax/checklist.js'
import { outputsOfStep } from '../workflows/check/index.js'
import { propertiesOf } from '../workflows/check/source.js'
import { dispatchInputsOf, payloadsOf } from '../workflows/check/triggers.js'
import type { Cursor } from './cursor.js'
import { fieldSuggestion, type Suggestion } from './suggestion.js'

/** Links, and the long names that GitHub gives to settings. */
const RARE_FIELD = /url$|^_|_.*_|^node_id$/
const PROBE = '_probe_'

export const entriesAt = ({ source }: Cursor) =>
  firstContent(source)?.isEntry ? splitChecklist(source, () => undefined) : []

/** The type of each value entry, as the checker infers it. `extra` is one more entry. */
async function typesOfValues(cursor: Cursor, extra = ''): Promise<Map<string | undefined, Type | undefined>> {
  const { source, offset } = cursor
  const values = entriesAt(cursor).filter(
    ({ isValue, from, to }) => isValue && (offset < from || offset > to),
  )
  const lines = [...values.map(({ at, to }) => source.text.slice(at.offset, to)), extra]
  const { parts } = await checkWithoutRun(
    { text: lines.map((line) => line.replaceAll('\n', '\n ')).join('\n') },
    {},
  )
  return new Map(parts.map(({ entry, type }) => [entry?.name, type]))
}

/** A lambda around the cursor, as written. */
export interface Lambda {
  parameter: string
  list: string
}

/** Asks the checker, by a made-up entry. `map()` binds each lambda's parameter, and wraps the type in a list. */
export async function typeOf(expression: string, lambdas: Lambda[], cursor: Cursor): Promise<Type> {
  const wrapped = lambdas.reduceRight(
    (body, { list, parameter }) => `map(${list}, ${parameter} => ${body})`,
    expression,
  )
  const type = (await typesOfValues(cursor, `${PROBE} = ${wrapped}`)).get(PROBE)
  return lambdas.reduce((list) => list?.item, type) ?? ANY
}

async function entrySuggestions(cursor: Cursor): Promise<Suggestion[]> {
  const { source, offset } = cursor
  const types = await typesOfValues(cursor)
  return entriesAt(cursor)
    .filter(({ from, to }) => offset < from || offset > to)
    .map(({ name, isValue, at, to }) => ({
      label: name,
      kind: 'variable',
      detail: isValue ? (types.get(name) ?? ANY).name : 'check',
      at,
      code: source.text.slice(at.offset, to),
    }))
}

/** Every name that the source can read, with its dots. */
async function dottedNamesAt(cursor: Cursor): Promise<Suggestion[]> {
  const { gate } = cursor
  const variables = Array.from(gate?.step.env ?? [], ([name, { key }]) => ({
    ...fieldSuggestion(`env.${name}`, VARIABLE),
    at: key.at,
  }))
  const members = CONTEXTS.flatMap((context) =>
    membersOf(context).map((member) => {
      const name = `${context}.${member}`
      const known = name === 'github.event' ? DATA : CONTEXT_TYPES[name]
      return { ...fieldSuggestion(name, known ?? VARIABLE), isRare: !known }
    }),
  )
  const properties = Object.keys(gate ? propertiesOf(gate).properties : {}).map((label): Suggestion => ({
    label,
    kind: 'variable',
    detail: 'property',
  }))
  return [...(await entrySuggestions(cursor)), ...properties, ...variables, ...members]
}

/** The names that an operand can start with. */
export async function namesAt(cursor: Cursor): Promise<Suggestion[]> {
  const own = (await dottedNamesAt(cursor)).filter(({ kind }) => kind === 'variable')
  return [...own, ...CONTEXTS.map((label): Suggestion => ({ label, kind: 'context' }))]
}

/** What may follow `owner.`: the rest of a dotted name, or a field of its type. After `.*`, fields are those of each item. */
export async function fieldsAfter(
  owner: string,
  lambdas: Lambda[],
  cursor: Cursor,
  ofEachItem = false,
): Promise<Suggestion[]> {
  const rests = (await dottedNamesAt(cursor))
    .filter(({ label }) => label.startsWith(`${owner}.`))
    .map((name): Suggestion => ({ ...name, kind: 'field', label: name.label.slice(owner.length + 1) }))
  const whole = await typeOf(owner, lambdas, cursor)
  const type = ofEachItem ? itemTypeOf(whole) : whole
  const { gate } = cursor
  const inputs = gate && type.eventPath?.join() === 'inputs' ? dispatchInputsOf(gate) : []
  const fields = await listFields(type, gate && payloadsOf(gate))
  return [
    ...rests,
    ...inputs.map((name) => fieldSuggestion(name, VARIABLE)),
    ...fields.map(([name, field]) => ({ ...fieldSuggestion(name, field), isRare: RARE_FIELD.test(name) })),
  ]
}

export async function outputSuggestions({ gate }: Cursor): Promise<Suggestion[]> {
  const outputs = gate ? (await outputsOfStep(gate)).known.values() : []
  return Array.from(outputs, ({ name, isTruth, at }) => ({
    label: name,
    kind: 'field',
    detail: isTruth ? "'true' or 'false'" : 'text',
    isRare: !at,
    at,
  }))
}

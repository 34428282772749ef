// Handles absent values, doubts and secrecy for the arguments and result of every element, so that no declaration has
// to.
import { isMadeList } from '../model/fields.js'
import type { GateError } from '../../support/errors.js'
import type { Position } from '../../support/position.js'
import { isQuotable } from '../../support/wording.js'
import { absencesIn, describeAbsence, missingList, withAbsences } from '../model/absent.js'
import { asTextOrJson } from '../model/json.js'
import { isList, type Value } from '../model/value.js'
import type { Context } from '../declaring/context.js'
import type { BoundAttribute, Node } from '../declaring/node.js'
import { reportAbsent } from '../declaring/use.js'
import type { Frame } from './frame.js'
import { doubtSingleQuotes } from './unexpanded.js'
import { isSingleQuoted, labelOfValue } from '../../syntax/tree.js'
import type { Provenance } from '../state/bindings.js'

type Values = ReadonlyMap<string, Value>

export const reporterAt = (at: Position, { project, open }: Frame): Pick<Context, 'doubt' | 'addNote'> => ({
  addNote: (reasonNote) => void open?.reasonNotes.push(reasonNote),
  doubt: (message, details) => project.doubts.note({ ...details, message, at: details?.at ?? at }),
})

export function applyProvenance<T extends Provenance>(
  binding: T | undefined,
  { project, open }: Pick<Frame, 'project' | 'open'>,
): T | undefined {
  if (binding?.mayDiffer) project.changes.note()
  project.doubts.note(...(binding?.doubts ?? []))
  for (const reasonNote of binding?.reasonNotes ?? []) open?.reasonNotes.push(reasonNote)
  return binding
}

export async function truthOfCheck(name: string, at: Position, frame: Frame): Promise<Value | undefined> {
  const check = frame.project.run.namedChecks.get(at)?.get(name)
  return applyProvenance(await check?.read(frame.scope.signal), frame)?.value
}

/** Only a list that an expression built can contain absent values, so a list from data is not searched. */
const itemsIn = (value: Value | null): readonly (Value | null)[] =>
  value !== null && isList(value) && isMadeList(value) ? value : [value]

/** Flattens an attribute's value into its variadic arguments and their items. */
const partsOf = (value: Value, { spec, operand }: BoundAttribute): readonly (Value | null)[] =>
  spec.type.variadic && operand.from === 'list' && isList(value) ? value.flatMap(itemsIn) : itemsIn(value)

function partsIn(
  { attributes }: Node,
  values: Values,
  isWanted: (attribute: BoundAttribute) => boolean,
): (Value | null)[] {
  return attributes.flatMap((each) => {
    const value = values.get(each.key)
    return value !== undefined && isWanted(each) ? partsOf(value, each) : []
  })
}

export function reportAbsentInAttribute(
  node: Node,
  attribute: BoundAttribute,
  value: Value,
  frame: Frame,
): void {
  const { key, spec, operand, at } = attribute
  const reporter = reporterAt(at, frame)
  for (const part of spec.type.variadic || spec.type.use === 'search' ? partsOf(value, attribute) : [value])
    reportAbsent(part, spec.type.use ?? 'text', reporter, key)
  if (node.element.syntax !== 'expression') return
  for (const each of operand.from === 'list' ? operand.items : [operand]) {
    if (
      each.from === 'constant' &&
      each.element &&
      isSingleQuoted(each.element) &&
      typeof each.value === 'string'
    )
      doubtSingleQuotes(each.value, at, frame.project)
  }
  if (
    operand.from === 'node' &&
    typeof value === 'string' &&
    !isQuotable(value) &&
    !node.definition.derivesFromArguments
  ) {
    const source = labelOfValue(operand.node.element)
    const evidence = [{ title: `the last lines of ${source}`, text: value, keep: 'end' as const }]
    reporter.addNote({ note: `that text is ${source}`, evidence: frame.scope.waiting ? evidence : undefined })
  }
}

/** Appends the names that were absent to an error, since an error about an empty text is of little use without them. */
export function appendAbsentNames(
  error: GateError,
  node: Node,
  values: Values,
  key: string | undefined,
): void {
  const involved = partsIn(node, values, (each) => key === undefined || key === each.key)
  const reporter = new Set(involved.flatMap(absencesIn).map(describeAbsence))
  const unmentioned = [...reporter].filter((note) => !error.message.includes(note))
  if (unmentioned.length > 0) error.message += ` (${unmentioned.join('; ')})`
}

/** Passes the secrecy and the absences of the arguments on to a value that is derived from them. */
export function inheritFromArguments(node: Node, result: Value, values: Values, frame: Frame): Value {
  if (!node.definition.derivesFromArguments) return result
  const carried = partsIn(node, values, ({ spec }) => spec.type.use === 'carried')
  for (const part of partsIn(node, values, () => true)) {
    if (part === null || typeof part === 'boolean') continue
    frame.project.run.secrets.addPiecesOf(asTextOrJson(part), result)
  }
  if (typeof result === 'string') return withAbsences(result, carried.flatMap(absencesIn))
  for (const part of carried) reportAbsent(part, 'text', reporterAt(node.element.at, frame))
  const unset = carried.flatMap(absencesIn).find(({ from }) => from === 'variable')
  return unset && isList(result) && result.length === 0 ? missingList(describeAbsence(unset)) : result
}

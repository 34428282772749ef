// Checks a comparison before the run, from the types and literals of its operands.
import { testsForAbsence, noOrder } from '../../engine/model/comparing.js'
import { itemsOf } from '../../engine/model/fields.js'
import { asText, unreadable } from '../../engine/model/reading.js'
import { canRead, comparedAs, orderedAs, type ValueKind } from '../../engine/model/table.js'
import { itemTypeOf, type Relation, TEXT } from '../../engine/model/types.js'
import { describeValue, kindOf } from '../../engine/model/value.js'
import { FULL_REF, SHORT_REF } from '../../engine/checking/contexts.js'
import { requireKind, requireSomeCase } from '../../engine/checking/readings.js'
import { type Call, type Inferred, literalText, placeOfValue, quoted } from '../../engine/declaring/call.js'
import { GateError, toGateError } from '../../support/errors.js'

export const cannotCompareCondition = (shown: string): string =>
  `a condition is only true or false, so it cannot be compared with ${shown}; write it by itself, or after not`

const isEmptyLiteral = ({ value }: Inferred): boolean =>
  value !== undefined && testsForAbsence({ value, isLiteral: true })

async function requireComparableKinds(
  left: Inferred,
  right: Inferred,
  a: ValueKind,
  b: ValueKind,
  isOrder: boolean,
): Promise<void> {
  const as = isOrder ? orderedAs(a, b) : comparedAs(a, b)
  const texts = [left, right].flatMap((each) => literalText(each) ?? [])
  if (as === undefined) throw noOrder([left.label, right.label], texts)
  if (as === 'spelling') return
  for (const [one, kind, other, otherKind] of [[left, a, right, b] as const, [right, b, left, a] as const]) {
    if (as === 'list' || as === 'record') {
      if (canRead(kind, as)) continue
      throw unreadable(other.label, otherKind, 'text')
    }
    try {
      requireKind(one, kind, as)
      if (one.value !== undefined && kind !== as && otherKind === as)
        await other.type.validate?.(asText(one.value))
    } catch (error) {
      if (one.value === undefined) throw error
      const { message, problem } = toGateError(error)
      const fix = one.literal && problem?.fix && quoted(problem.fix)
      const code = problem?.code === 'wrong-type' && kind !== 'text' ? 'wrong-type' : 'bad-literal'
      throw new GateError(message, { ...placeOfValue(one), problem: { code, fix } })
    }
  }
}

const requireComparable = (left: Inferred, right: Inferred, isOrder: boolean, call: Call): Promise<void> =>
  requireSomeCase(
    left.type.kinds.flatMap((a) =>
      right.type.kinds.map((b) => ({
        isAbsent: a === 'absent' || b === 'absent',
        run: () => requireComparableKinds(left, right, a, b, isOrder),
      })),
    ),
    call,
  )

const VERBS: Record<Relation, string> = {
  equals: 'is never',
  startsWith: 'never starts with',
  endsWith: 'never ends with',
  includes: 'never contains',
}

/**
 * Warns when a value of a known form can never match the other operand. `consequence` reads like
 * `, so this never passes`.
 */
export function checkRelation(
  subject: Inferred,
  other: Inferred,
  relation: Relation,
  call: Call,
  consequence = '',
): void {
  for (const item of other.among ?? []) checkRelation(subject, item, relation, call)
  const text = literalText(other)
  const start = relation === 'equals' || relation === 'startsWith' ? other.start : undefined
  const searchText = text ?? start
  const mismatch =
    searchText && subject.type.findMismatch?.(searchText, text === undefined ? 'startsWith' : relation)
  const isShort =
    subject.type.name === FULL_REF.name && other.type.name === SHORT_REF.name && relation === 'equals'
  if (!mismatch && !isShort) return
  const { meant, advice } = mismatch || { advice: 'it starts with refs/, so write github.ref_name' }
  const fix = meant !== undefined && text !== undefined ? quoted(meant) : undefined
  const remedy = advice ?? (fix ? `write ${fix}` : `begin it with ${meant}`)
  const shown = text === undefined ? other.label : quoted(text)
  const message = `${subject.label} ${VERBS[relation]} ${shown}${consequence}; ${remedy}`
  // No fix is offered for a value entry, because its text may be right in the other places that use it.
  call.report('never-equal', message, other, other.literal?.at === other.at ? fix : undefined)
}

export async function checkComparison(
  left: Inferred,
  operator: string,
  right: Inferred,
  call: Call,
): Promise<void> {
  const isOrder = operator !== '==' && operator !== '!='
  for (const [one, other] of [[left, right] as const, [right, left] as const]) {
    const isNumber = other.type.kinds.every((kind) => kind === 'number')
    if (one.condition && (isNumber || isEmptyLiteral(other))) {
      const advice = one.condition.advice ? `; ${one.condition.advice}` : ''
      return call.report('wrong-type', cannotCompareCondition(other.label) + advice)
    }
    if (isOrder && one.looksLikeSum)
      call.report(
        'joined-number',
        `${one.label} joins two texts; for a sum, write the number without quotes`,
        one,
      )
    if (!isOrder)
      checkRelation(one, other, 'equals', call, `, so this ${operator === '==' ? 'never' : 'always'} passes`)
  }
  if (isOrder || !(isEmptyLiteral(left) || isEmptyLiteral(right)))
    await requireComparable(left, right, isOrder, call)
}

function knownItems(list: Inferred): Inferred[] | undefined {
  const { at, end, value } = list
  const items = value === undefined ? undefined : itemsOf(value)
  const type = (kind: ValueKind) => ({ ...TEXT, kinds: [kind] })
  return (
    list.items ??
    items?.map((value) => ({
      at,
      end,
      value,
      label: describeValue(value),
      type: type(kindOf(value)),
      isLiteral: true,
    }))
  )
}

export async function checkMembership(
  wanted: Inferred,
  list: Inferred,
  call: Call,
  isCaseSensitive = true,
): Promise<void> {
  const items = knownItems(list)
  for (const item of items ?? []) {
    if (isCaseSensitive) checkRelation(wanted, item, 'equals', call)
    if (isCaseSensitive) checkRelation(item, wanted, 'equals', call)
    // Only types that validate their literals are checked. Any other item that cannot be compared is simply unequal.
    if (wanted.type.validate && literalText(item)) await requireComparable(wanted, item, false, call)
  }
  const type = itemTypeOf(list.type)
  const { kinds, name, fields = {} } = type
  if (isCaseSensitive && !items)
    checkRelation({ ...list, type, label: `an item of ${list.label}` }, wanted, 'equals', call)
  if (
    !items &&
    kinds.every((kind) => kind === 'record') &&
    !wanted.type.kinds.includes('record') &&
    !isEmptyLiteral(wanted)
  )
    call.report(
      'fails-if-set',
      `each item of ${list.label} is a ${name}, which is no text; pick a field, as in .*.${Object.keys(fields)[0] ?? 'name'}`,
      list,
    )
}

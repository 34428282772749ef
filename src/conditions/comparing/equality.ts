// Compares two values and notes the doubts. `==`, `in` and `equals` share this code so that they agree.
import { isMadeList, itemsOf } from '../../engine/model/fields.js'
import { type Absence, Absent, absencesIn, describeAbsence } from '../../engine/model/absent.js'
import {
  areEqual,
  areEqualItems,
  testsForAbsence,
  comparisonOf,
  digitsOf,
  type Side,
} from '../../engine/model/comparing.js'
import { asText } from '../../engine/model/reading.js'
import { isList, isStructure, kindOf, type Value } from '../../engine/model/value.js'
import type { Context } from '../../engine/declaring/context.js'
import { reportAbsent } from '../../engine/declaring/use.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'

export const sideOf = (value: Value, attribute: string, context: Context): Side => ({
  value,
  isLiteral: context.formOf(attribute) === 'literal',
})

function reportBothAbsent(left: Absent, right: Absent, context: Context): void {
  const absences = [left.absence, right.absence]
  const cause = absences.map(describeAbsence).join(', and ')
  if (absences.every(({ from }) => from === 'event')) return
  const advice = "to ask whether one is there, compare it with ''"
  if (absences.some(({ isEmpty }) => isEmpty) || absences.every(({ isNull }) => isNull))
    context.doubt(`${cause}; ${advice}`)
  else throw new GateError(`${cause}, so there is nothing to compare; ${advice}`)
}

const isEmptyListLiteral = (side: Side): boolean =>
  side.isLiteral && isList(side.value) && side.value.length === 0

/**
 * An empty `env` variable counts as unset, because that is how a missing secret arrives. An empty property
 * was set that way on purpose.
 */
const isUnsetVariable = ({ from, isEmpty, asked }: Absence): boolean =>
  from === 'variable' && (!isEmpty || asked.startsWith('env.'))

/** Reports the errors and doubts for absent values on either side of a comparison. */
export function reportAbsentInPair(left: Side, right: Side, context: Context): void {
  const isExplicit = testsForAbsence(left) || testsForAbsence(right)
  if (!isExplicit && left.value instanceof Absent && right.value instanceof Absent) {
    // The 'flag' use still reports a typo, which explains more, but adds no doubt per side that would repeat
    // the one below.
    for (const { value } of [left, right]) reportAbsent(value, 'flag', context)
    return reportBothAbsent(left.value, right.value, context)
  }
  for (const [{ value }, other] of [[left, right] as const, [right, left] as const]) {
    // Comparing with [] counts the items, so it is treated like count().
    const use =
      typeof other.value === 'boolean' || isEmptyListLiteral(other) ? 'flag' : isList(value) ? 'list' : 'text'
    reportAbsent(value, isExplicit ? 'explicit' : use, context)
    if (isExplicit || other.isLiteral || typeof other.value === 'boolean') continue
    for (const absence of absencesIn(value).filter(isUnsetVariable))
      context.doubt(`${describeAbsence(absence)}; if that is meant, write (${absence.asked} || '')`, {
        at: absence.at,
      })
  }
}

export const CASE_ADVICE = 'add casesensitive=false, or casesensitive=true if that is meant'

/** GitHub's own expressions ignore letter case, so users expect antgate's to ignore it too. */
export function doubtCase(a: string, b: string, advice: string, context: Context): void {
  context.doubt(`${quote(a)} and ${quote(b)} would match but for letter case; ${advice}`, {
    evenIfFalse: true,
  })
}

export const differInCase = (a: string, b: string): boolean =>
  a !== b && a.length === b.length && a.toLowerCase() === b.toLowerCase()

function doubtNearMiss(left: Side, right: Side, caseAdvice: string | undefined, context: Context): void {
  const [a, b] = [asText(left.value), asText(right.value)]
  const isText = [left, right].every(({ value }) => ['text', 'flag', 'numeral'].includes(kindOf(value)))
  if (caseAdvice && isText && differInCase(a, b)) doubtCase(a, b, caseAdvice, context)
  else if (a.trim() === b.trim() && a.trim() !== '' && !(left.isLiteral && right.isLiteral))
    context.doubt(
      `${quote(a)} and ${quote(b)} would match but for white space; write trim(…), or split at ', '`,
    )
}

const DECIMAL = /^\d+(\.\d+)?$/

/** `1.10` and `1.1` are equal as numbers but not as versions, so such a match gets a doubt. */
function doubtNumberFormat(left: Side, right: Side, context: Context): void {
  const [a = '', b = ''] = [left, right].map(({ value }) => digitsOf(value))
  const hasTrailingZero = ({ value }: Side, digits: string): boolean =>
    kindOf(value) === 'number' && /\.\d*0$/.test(digits)
  const isNumber = ({ value }: Side): boolean => kindOf(value) === 'number'
  // When one side is a plain number, the user means a numeric comparison.
  const isNumeric = isNumber(left)
    ? isNumber(right) || !hasTrailingZero(left, a)
    : isNumber(right) && !hasTrailingZero(right, b)
  if (a === b || isNumeric || !DECIMAL.test(a) || !DECIMAL.test(b)) return
  const advice = 'write number(…) around one, or compare them as text or with semver(…)'
  context.doubt(`${a} and ${b} are equal as numbers, but are spelt differently; ${advice}`, {
    evenIfFalse: true,
  })
}

const LOWER_BOTH = 'write lower(…) around both, or equals(…, casesensitive=true) if that is meant'

export interface Equality {
  test?: (left: Side, right: Side) => boolean
  /** The advice to give when only letter case differs. It is null when the source says that case counts. */
  caseAdvice?: string | null
}

/** Returns whether two values are equal, and notes any doubts about the comparison. */
export function judgeEquality(
  left: Side,
  right: Side,
  context: Context,
  { test = areEqual, caseAdvice = LOWER_BOTH }: Equality = {},
): boolean {
  reportAbsentInPair(left, right, context)
  const isSame = test(left, right)
  if (testsForAbsence(left) || testsForAbsence(right)) return isSame
  const as = comparisonOf(left, right)
  // The items of a list that the source built get the same doubts as if they were compared one by one.
  const [a = [], b = []] =
    as === 'list' && [left, right].some(({ value }) => isMadeList(value))
      ? [left, right].map(({ value }) => itemsOf(value))
      : []
  for (const [index, value] of a.length === b.length ? a.entries() : []) {
    const other = b[index] ?? ''
    if (!isStructure(value) && !isStructure(other))
      judgeEquality({ ...left, value }, { ...right, value: other }, context, {
        test: areEqualItems,
        caseAdvice,
      })
  }
  if (isSame && as === 'number') doubtNumberFormat(left, right, context)
  if (!isSame && (as === 'text' || as === 'spelling'))
    doubtNearMiss(left, right, caseAdvice ?? undefined, context)
  return isSame
}

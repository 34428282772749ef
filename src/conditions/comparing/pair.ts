import { Absent, absencesIn, describeAbsence, Incomplete, NULL } from '../../engine/answers/absent.js'
import { Numeral, type Value } from '../../engine/answers/value.js'
import type { Context } from '../../engine/declaring/context.js'
import { admit } from '../../engine/declaring/use.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'

/** One side of a comparison. */
export interface Side {
  value: Value
  isLiteral: boolean
}

export const sideOf = (value: Value, attribute: string, context: Context): Side => ({
  value,
  isLiteral: context.written(attribute) === 'literal',
})

/** `''` and `null` ask in so many words whether the other side is there. */
export const asksForAbsence = ({ value, isLiteral }: Side): boolean =>
  value === NULL || (isLiteral && value === '')

function admitTwoBlanks(left: Absent, right: Absent, context: Context): void {
  const absences = [left.absence, right.absence]
  const cause = absences.map(describeAbsence).join(', and ')
  if (absences.every(({ from }) => from === 'event')) return
  const advice = "to ask whether one is there, compare it with ''"
  if (absences.some(({ isEmpty }) => isEmpty) || absences.every(({ isNull }) => isNull))
    context.doubt(`${cause}; ${advice}`)
  else throw new GateError(`${cause}, so there is nothing to compare; ${advice}`)
}

/** Judges what is absent in two values that are compared. */
export function admitPair(left: Side, right: Side, context: Context): void {
  const isExplicit = asksForAbsence(left) || asksForAbsence(right)
  if (!isExplicit && left.value instanceof Absent && right.value instanceof Absent) {
    // A typo is the better explanation, and a doubt about each side would only repeat this one.
    for (const { value } of [left, right]) admit(value, 'flag', context)
    return admitTwoBlanks(left.value, right.value, context)
  }
  for (const [{ value }, other] of [[left, right] as const, [right, left] as const]) {
    admit(value, isExplicit ? 'explicit' : typeof other.value === 'boolean' ? 'flag' : 'text', context)
    if (isExplicit || other.isLiteral || typeof other.value === 'boolean') continue
    for (const absence of absencesIn(value).filter(({ from, isEmpty }) => from === 'variable' && !isEmpty))
      context.doubt(`${describeAbsence(absence)}; if that is meant, write (${absence.asked} || '')`, {
        at: absence.at,
      })
  }
}

const isText = (value: Value): value is string | Incomplete | Numeral =>
  typeof value === 'string' || value instanceof Incomplete || value instanceof Numeral

export const CASE_ADVICE = 'add casesensitive=false, or casesensitive=true if that is meant'

/** GitHub's own expressions ignore letter case, so people expect these to as well. */
export function doubtCase(a: string, b: string, advice: string, context: Context): void {
  context.doubt(`${quote(a)} and ${quote(b)} would match but for letter case; ${advice}`, { eitherWay: true })
}

/** For two values that are not equal. */
export function doubtCaseOfValues(left: Value, right: Value, advice: string, context: Context): void {
  if (!isText(left) || !isText(right)) return
  const [a = '', b = ''] = [left, right].map((each) => (typeof each === 'string' ? each : each.text))
  if (a !== b && a.length === b.length && a.toLowerCase() === b.toLowerCase())
    doubtCase(a, b, advice, context)
}

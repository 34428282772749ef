import { Absent } from '../../engine/answers/absent.js'
import { type Finding, finding } from '../../engine/answers/explanation.js'
import { isFromEvent } from '../../engine/answers/fields.js'
import {
  asText,
  describeValue,
  isNumberText,
  isStructure,
  truthOfWord,
  type Value,
} from '../../engine/answers/value.js'
import type { Context } from '../../engine/declaring/context.js'
import { admit } from '../../engine/declaring/use.js'
import { GateError } from '../../support/errors.js'
import { listSome } from '../../support/wording.js'
import { areEqual } from './order.js'
import { asksForAbsence, doubtCaseOfValues, type Side } from './pair.js'

/** A list may mix kinds, so a text that is no number simply is not that number. */
function isSameItem(item: Value, wanted: Value, casesensitive: boolean): boolean {
  if (isStructure(item))
    throw new GateError(
      `the list holds ${describeValue(item)}, which is no text; pick a field of each item, as in .*.name`,
    )
  const kinds = [typeof item, typeof wanted]
  const texts = [item, wanted].map(asText)
  if (kinds.includes('number') && !texts.every(isNumberText)) return false
  if (kinds.includes('boolean') && texts.some((text) => truthOfWord(text) === undefined)) return false
  return areEqual(item, wanted) || (!casesensitive && texts[0]?.toLowerCase() === texts[1]?.toLowerCase())
}

/** Whether a list has an item. `casesensitive` is undefined where the source does not say. */
export function findItem(
  wanted: Side,
  list: Side & { items: readonly Value[] },
  casesensitive: boolean | undefined,
  context: Context,
): Finding {
  const { items, isLiteral } = list
  const isExplicit = items.some((value) => asksForAbsence({ value, isLiteral }))
  // A variable beside literals is compared; beside a list that was found somewhere, it is looked for.
  const isSought = !isLiteral && wanted.value instanceof Absent && !isFromEvent(wanted.value)
  admit(wanted.value, isExplicit ? 'explicit' : isSought ? 'sought' : 'text', context)
  for (const value of [list.value, ...items]) admit(value, 'text', context)
  const shown = describeValue(wanted.value)
  const holds = items.some((item) => isSameItem(item, wanted.value, casesensitive ?? true))
  if (holds) return finding(true, `${shown} is in the list`)
  const advice = 'give contains() casesensitive=false, or casesensitive=true if that is meant'
  if (casesensitive === undefined)
    for (const item of items) doubtCaseOfValues(item, wanted.value, advice, context)
  return finding(false, `${shown} is not in [${listSome(items.map(describeValue), 8)}]`)
}

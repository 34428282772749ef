import type { Doubt } from '../../engine/model/doubt.js'
import { areEqualItems, testsForAbsence, type Side } from '../../engine/model/comparing.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { asText, numberIn } from '../../engine/model/reading.js'
import { describeValue, isStructure, kindOf, Numeral, type Value } from '../../engine/model/value.js'
import type { Context } from '../../engine/declaring/context.js'
import { reportAbsent } from '../../engine/declaring/use.js'
import { GateError } from '../../support/errors.js'
import { differInCase, judgeEquality } from './equality.js'

const SHORTEST_INDEXED = 50
const MOST_SHOWN = 8

type Index = Map<string | number, Value[]>
/** Caches each list's index. The entry is null if the list has items that cannot be indexed, such as versions. */
const indexes = new WeakMap<readonly Value[], Index | null>()

const isPlain = (value: Value): boolean =>
  typeof value === 'string' || typeof value === 'number' || value instanceof Numeral

/**
 * Values that are equal, or differ only in letter case or surrounding white space, share at least one of
 * these keys.
 */
function keysOf(value: Value): (string | number)[] {
  const text = asText(value)
  const number = value instanceof Numeral ? value.number : numberIn(text)
  return [text.trim().toLowerCase(), ...(number === undefined ? [] : [number])]
}

function buildIndex(items: readonly Value[]): Index | null {
  const index: Index = new Map()
  for (const item of items) {
    if (!isPlain(item) && kindOf(item) !== 'absent') return null
    for (const key of keysOf(item)) if (!index.get(key)?.push(item)) index.set(key, [item])
  }
  return index
}

/**
 * Returns the items that could be equal or raise a doubt. The index avoids quadratic time when two long lists
 * are compared.
 */
function candidatesFor(wanted: Value, items: readonly Value[]): readonly Value[] {
  if (items.length < SHORTEST_INDEXED || !isPlain(wanted)) return items
  if (!indexes.has(items)) indexes.set(items, buildIndex(items))
  const index = indexes.get(items)
  return index ? keysOf(wanted).flatMap((key) => index.get(key) ?? []) : items
}

/**
 * Tests whether a list has an item, with the verdict and doubts of `any(list, i => i == wanted)`.
 * `casesensitive` is undefined if the source does not set it.
 */
export function findItem(
  wanted: Side,
  { value: whole, items, isLiteral }: Side & { items: readonly Value[] },
  casesensitive: boolean | undefined,
  context: Context,
): Verdict {
  reportAbsent(whole, 'list', context)
  const test = (item: Side): boolean => {
    if (isStructure(item.value) && !isStructure(wanted.value) && !testsForAbsence(wanted)) {
      const advice = 'pick a field of each item, as in .*.name'
      throw new GateError(`the list holds ${describeValue(item.value)}, which is no text; ${advice}`)
    }
    return (
      areEqualItems(item, wanted) ||
      (casesensitive === false && differInCase(asText(item.value), asText(wanted.value)))
    )
  }
  const caseAdvice =
    casesensitive === undefined
      ? 'give contains() casesensitive=false, or casesensitive=true if that is meant'
      : null
  const { doubts } = context.project
  const { mark } = doubts
  // If the list has an explicit '' or null, an absent value is compared only with that. The other items could
  // report the value as a typo.
  const explicit =
    kindOf(wanted.value) === 'absent' ? items.filter((value) => testsForAbsence({ value, isLiteral })) : []
  let found: Doubt[] | undefined
  for (const value of explicit.length > 0 ? explicit : candidatesFor(wanted.value, items)) {
    const own = doubts.mark
    if (!judgeEquality({ value, isLiteral }, wanted, context, { test, caseAdvice })) continue
    const decidingDoubts = doubts.since(own)
    if (!found || decidingDoubts.length === 0) found = decidingDoubts
    if (decidingDoubts.length === 0) break
  }
  if (found) {
    doubts.takeSince(mark)
    doubts.note(...found)
    return verdict(true, `${describeValue(wanted.value)} is in the list`)
  }
  const more = items.length > MOST_SHOWN ? ` and ${items.length - MOST_SHOWN} more` : ''
  return verdict(
    false,
    `${describeValue(wanted.value)} is not in [${items.slice(0, MOST_SHOWN).map(describeValue).join(', ')}${more}]`,
  )
}

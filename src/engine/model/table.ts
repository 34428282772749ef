// The single table of how values are converted and compared. The evaluator applies it to values, and the checker to
// types.

export type Reading = 'text' | 'truth' | 'number' | 'list' | 'record' | 'version' | 'moment' | 'weekday'

const AS_TEXT: Reading[] = ['text', 'truth', 'number', 'version', 'moment', 'weekday']

/** The types that each kind of value can be read as. Reading a particular value may still fail because of its text. */
const READINGS = {
  truth: ['truth', 'text'],
  number: ['number', 'text'],
  /** A number in a data file. */
  numeral: ['number', 'text', 'version'],
  text: AS_TEXT,
  flag: AS_TEXT,
  output: AS_TEXT,
  /** One or more elements of an XML file. */
  element: [...AS_TEXT, 'list'],
  absent: ['text', 'truth', 'list', 'record'],
  version: ['version', 'text'],
  moment: ['moment', 'text'],
  weekday: ['weekday', 'text'],
  list: ['list', 'truth'],
  record: ['record', 'truth'],
} satisfies Record<string, Reading[]>

export type ValueKind = keyof typeof READINGS
export const VALUE_KINDS = Object.keys(READINGS) as ValueKind[]

export const canRead = (kind: ValueKind, reading: Reading): boolean =>
  (READINGS[kind] as Reading[]).includes(reading)

/**
 * `spelling` compares a data file's number with a text: equality goes by the digits, and order by the numeric
 * value.
 */
export type Comparison = Reading | 'spelling'

/** The first row that matches a pair, in either order, gives the type to compare as. The default is text. */
const COMPARISONS: { one: ValueKind; other?: ValueKind[]; as: Comparison }[] = [
  { one: 'list', as: 'list' },
  { one: 'record', as: 'record' },
  { one: 'truth', as: 'truth' },
  { one: 'version', as: 'version' },
  { one: 'moment', as: 'moment' },
  { one: 'weekday', as: 'weekday' },
  { one: 'numeral', other: ['text', 'flag'], as: 'spelling' },
  { one: 'numeral', as: 'number' },
  { one: 'number', as: 'number' },
]

export const comparedAs = (a: ValueKind, b: ValueKind): Comparison =>
  COMPARISONS.find(
    ({ one, other }) =>
      (one === a && (other?.includes(b) ?? true)) || (one === b && (other?.includes(a) ?? true)),
  )?.as ?? 'text'

/** Returns the type that `<`, `>`, `<=` and `>=` compare two kinds as, or undefined if they have no order. */
export function orderedAs(a: ValueKind, b: ValueKind): Reading | undefined {
  const as = comparedAs(a, b)
  if (as === 'spelling') return 'number'
  return ['number', 'version', 'moment', 'weekday'].includes(as) ? as : undefined
}

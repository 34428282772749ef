import type { Position } from '../../support/position.js'
import type { ValueKind } from './table.js'
import { RichValue, type Value } from './value.js'

export interface Absence {
  /** As it was written: `env.TOKEN`, `json('package.json').version`. */
  asked: string
  /** `event` stands for all that GitHub sets, and `result` for what a function did not find. */
  from: 'variable' | 'event' | 'data' | 'result'
  /** It is there, but holds nothing. */
  isEmpty?: boolean
  /** It is there, and is null. */
  isNull?: boolean
  /** It is a field of one item, and other items of the list have it. */
  isOptional?: boolean
  /** What was asked for it holds nothing at all, as a clean report does. */
  isOfEmpty?: boolean
  /** The name beside it that it can only be a typo of. */
  typoOf?: string
  /** The start of the path, where already that is absent. */
  gap?: string
  at?: Position
}

/** Text of which a part, or all, is missing. It reads as that text, and remembers what was asked. */
export class Incomplete extends RichValue {
  readonly kind: ValueKind = 'text'

  constructor(
    readonly text: string,
    readonly absences: readonly Absence[],
  ) {
    super()
  }
}

/** An absent field or variable, or an empty variable. */
export class Absent extends Incomplete {
  override readonly kind = 'absent'

  constructor(readonly absence: Absence) {
    super('', [absence])
  }

  override toJSON(): unknown {
    return this.absence.isEmpty ? '' : null
  }
}

/** The literal `null`, which asks for absence and so is no slip. */
export const NULL = new (class extends RichValue {
  readonly kind = 'absent'
  readonly text = ''

  override toJSON(): null {
    return null
  }
})()

export const absencesIn = (value: Value | null): readonly Absence[] =>
  value instanceof Incomplete ? value.absences : []

/** A text that was made from other values is as incomplete as they were. */
export function withAbsences(text: string, absences: readonly Absence[]): Value {
  const [first, second] = absences
  if (!first) return text
  return text === '' && !second ? new Absent(first) : new Incomplete(text, absences)
}

/** `env.TOKEN is not set` */
export function describeAbsence({ asked, from, isEmpty, isNull, gap }: Absence): string {
  if (isEmpty || isNull) return `${asked} is ${isEmpty ? 'empty' : 'null'}`
  if (from === 'result') return `${asked} found nothing`
  return from === 'variable' ? `${asked} is not set` : `${gap ?? asked} is absent`
}

const causes = new WeakMap<object, string>()

/** A list that has no items because what it is made from is missing. `cause` is like `'*.css' matches no file`. */
export function missingList(cause: string): Value[] {
  const list: Value[] = []
  causes.set(list, cause)
  return list
}

export const whyMissing = (value: Value | null): string | undefined => causes.get(value as object)

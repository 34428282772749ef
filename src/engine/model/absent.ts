import type { Position } from '../../support/position.js'
import type { ValueKind } from './table.js'
import { RichValue, type Value } from './value.js'

export interface Absence {
  /** The name as it was written, such as `env.TOKEN` or `json('package.json').version`. */
  asked: string
  /** `event` covers everything that GitHub sets, and `result` means that a function found nothing. */
  from: 'variable' | 'event' | 'data' | 'result'
  /** The value exists, but is empty. */
  isEmpty?: boolean
  /** The value exists, but is null. */
  isNull?: boolean
  /** This item of a list lacks the field, but other items have it. */
  isOptional?: boolean
  /** The object that lacks the field is completely empty, as a clean report is. */
  isOwnerEmpty?: boolean
  /** An existing name of which this name is certainly a typo. */
  typoOf?: string
  /** The prefix of the path that is already absent, if the absence starts before the last field. */
  absentPrefix?: string
  at?: Position
}

/** A text that is partly or wholly missing. It reads as the remaining text, and records which names were absent. */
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

/** The literal `null`. It tests for absence on purpose, so it raises no doubt. */
export const NULL = new (class extends RichValue {
  readonly kind = 'absent'
  readonly text = ''

  override toJSON(): null {
    return null
  }
})()

export const absencesIn = (value: Value | null): readonly Absence[] =>
  value instanceof Incomplete ? value.absences : []

/** Attaches the absences of the inputs to a text that was built from them. */
export function withAbsences(text: string, absences: readonly Absence[]): Value {
  const [first, second] = absences
  if (!first) return text
  return text === '' && !second ? new Absent(first) : new Incomplete(text, absences)
}

/** Returns a phrase such as `env.TOKEN is not set`. */
export function describeAbsence({ asked, from, isEmpty, isNull, absentPrefix }: Absence): string {
  if (isEmpty || isNull) return `${asked} is ${isEmpty ? 'empty' : 'null'}`
  if (from === 'result') return `${asked} found nothing`
  return from === 'variable' ? `${asked} is not set` : `${absentPrefix ?? asked} is absent`
}

const causes = new WeakMap<object, string>()

/**
 * Creates a list that is empty because its source is missing. `cause` is a phrase such as `'*.css' matches no
 * file`.
 */
export function missingList(cause: string): Value[] {
  const list: Value[] = []
  causes.set(list, cause)
  return list
}

export const whyMissing = (value: Value | null): string | undefined => causes.get(value as object)

import { GateError } from '../../support/errors.js'
import { asBoolean, asNumber, requireReading, unreadable } from '../model/reading.js'
import { canRead, type Reading, type ValueKind } from '../model/table.js'
import type { Call, Inferred } from '../declaring/call.js'

/** Throws if an operand of this kind, or its known value, cannot be read as `reading`. */
export function requireKind(operand: Inferred, kind: ValueKind, reading: Reading): void {
  const { value, label } = operand
  if (value === undefined) {
    if (!canRead(kind, reading)) throw unreadable(label, kind, reading)
  } else if (reading === 'number') asNumber(value)
  else if (reading === 'truth') asBoolean(value)
  else requireReading(value, reading)
}

export interface TypeCase {
  /** One of the operands is absent in this case. */
  isAbsent: boolean
  /** Throws if this case fails. */
  run(): void | Promise<void>
}

/** Reports an error if every case fails, and a warning if only an absent operand succeeds. */
export async function requireSomeCase(
  cases: TypeCase[],
  call: Pick<Call, 'report'>,
  place?: Inferred,
): Promise<void> {
  let first: GateError | undefined
  for (const each of cases.toSorted((a, b) => Number(a.isAbsent) - Number(b.isAbsent))) {
    try {
      await each.run()
      if (each.isAbsent && first)
        call.report('fails-if-set', first.message, first.at ? { at: first.at, end: first.end } : place)
      return
    } catch (error) {
      if (!(error instanceof GateError)) throw error
      // Prefer an error about a literal, since the other operand may never have the kind that failed.
      if (!first || (error.at && !first.at)) first = error
    }
  }
  if (first)
    call.report(
      first.problem?.code ?? 'bad-literal',
      first.message,
      first.at ? { at: first.at, end: first.end } : place,
      first.problem?.fix,
    )
}

export const requireOperand = (
  operand: Inferred,
  reading: Reading,
  call: Pick<Call, 'report'>,
): Promise<void> =>
  requireSomeCase(
    operand.type.kinds.map((kind) => ({
      isAbsent: kind === 'absent',
      run: () => requireKind(operand, kind, reading),
    })),
    call,
    operand,
  )

import type { Element } from '../../syntax/tree.js'
import type { Doubt } from '../model/doubt.js'
import type { ReasonNote } from '../model/explanation.js'
import type { Value } from '../model/value.js'

/** The form of an operand in the source. `defaulted` means that it has an explicit default, as in `x || ''`. */
export type OperandForm = 'literal' | 'condition' | 'defaulted' | 'computed'

/** What every use of a previously evaluated value inherits from that evaluation. */
export interface Provenance {
  mayDiffer?: boolean
  doubts?: Doubt[]
  reasonNotes?: ReasonNote[]
}

/** The meaning of a name: a value entry, a check or a lambda's parameter. */
export interface Binding extends Provenance {
  value: Value
  form?: OperandForm
  /** A value entry's expression. */
  element?: Element
}

export type Bindings = ReadonlyMap<string, Binding>

/** The state that is shared by the attempts of several entries that are made together. */
export class AttemptGroup {
  /** Each value entry is evaluated once for the whole group. */
  readonly values = new Map<string, Promise<Binding>>()

  /** Read-only attempts have no side effects, and do not wait. */
  constructor(readonly isReadOnly = false) {}
}

/** Lets other entries read a check's result. */
export interface CheckReader {
  read(signal: AbortSignal): Promise<Binding>
}

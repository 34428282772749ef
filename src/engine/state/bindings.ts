import type { Element } from '../../syntax/tree.js'
import type { Doubt } from '../model/doubt.js'
import type { Citation } from '../model/explanation.js'
import type { Value } from '../model/value.js'

/** The form of an operand in the source. `defaulted` means that it has an explicit default, as in `x || ''`. */
export type Written = 'literal' | 'condition' | 'defaulted' | 'computed'

/** What every use of a previously evaluated value inherits from that evaluation. */
export interface Basis {
  mayDiffer?: boolean
  doubts?: Doubt[]
  citations?: Citation[]
}

/** The meaning of a name: a value entry, a check or a lambda's parameter. */
export interface Binding extends Basis {
  value: Value
  written?: Written
  /** A value entry's expression. */
  element?: Element
}

export type Bindings = ReadonlyMap<string, Binding>

/** The state that is shared by the attempts of several entries that are made together. */
export class Moment {
  /** Each value entry is evaluated once for the whole group. */
  readonly values = new Map<string, Promise<Binding>>()

  /** Read-only attempts have no side effects, and do not wait. */
  constructor(readonly onlyLooks = false) {}
}

/** Lets other entries read a check's result. */
export interface CheckReader {
  read(signal: AbortSignal): Promise<Binding>
}

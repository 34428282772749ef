import type { Element } from '../../syntax/tree.js'
import type { Doubt } from '../model/doubt.js'
import type { Citation } from '../model/explanation.js'
import type { Value } from '../model/value.js'

/** How the source gives a value. */
export type Written = 'literal' | 'condition' | 'defaulted' | 'computed'

/** All that a use of something that was evaluated earlier rests on. */
export interface Basis {
  mayDiffer?: boolean
  doubts?: Doubt[]
  citations?: Citation[]
}

/** What a name stands for: a value entry, a check or a lambda's parameter. */
export interface Binding extends Basis {
  value: Value
  written?: Written
  /** A value entry's expression. */
  element?: Element
}

export type Bindings = ReadonlyMap<string, Binding>

/** What the attempts of several entries have in common, where they are made together. */
export class Moment {
  /** The one reading of each value entry. */
  readonly values = new Map<string, Promise<Binding>>()

  /** `onlyLooks`: nothing that has an effect is done, and nothing is waited for. */
  constructor(readonly onlyLooks = false) {}
}

/** A check, as other entries read it. */
export interface CheckReader {
  read(signal: AbortSignal): Promise<Binding>
}

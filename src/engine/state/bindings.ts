import type { Doubt } from '../answers/doubt.js'
import type { Citation } from '../answers/explanation.js'
import type { Value } from '../answers/value.js'

/** The value of a `name = …` entry or of a lambda's parameter, with all that a use of it rests on. */
export interface Binding {
  value: Value
  mayDiffer?: boolean
  doubts?: Doubt[]
  citations?: Citation[]
}

export type Bindings = ReadonlyMap<string, Binding>

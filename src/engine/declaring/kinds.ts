import { NAMESPACE } from '../../syntax/tree.js'
import type { Verdict, TaskVerdict } from '../model/explanation.js'
import type { Value } from '../model/value.js'

/** What an element is, and so where it may stand and what its `evaluate` returns. */
export interface Kind<T = unknown> {
  /** As messages and the reference call it: `condition`, `file selector`. */
  name: string
  /** This kind may stand wherever its parent may. */
  parent?: Kind
  /** The antlib that XML may qualify these elements with. */
  namespace?: string
  /** Ant's data types: they may stand among statements under an `id`, and be named by `refid`. */
  referable?: boolean
  /** The text of `${toString:id}`. */
  toText?(value: T): string | Promise<string>
  /** For a path: its absolute entries, which is how the installed Ant is told of it. */
  toPaths?(value: T): Promise<string[]>
}

export const CONDITION: Kind<Verdict> = { name: 'condition', namespace: NAMESPACE.conditions }
export const VALUE: Kind<Value> = { name: 'value' }
export const TASK: Kind<TaskVerdict | void> = { name: 'statement' }

export const isKind = (kind: Kind | undefined, wanted: Kind): boolean =>
  kind !== undefined && (kind === wanted || isKind(kind.parent, wanted))

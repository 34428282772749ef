import { NAMESPACE } from '../../syntax/tree.js'
import type { Verdict, TaskVerdict } from '../model/explanation.js'
import type { Value } from '../model/value.js'

/** The category of an element, which decides where the element is allowed and what its `evaluate` returns. */
export interface Kind<T = unknown> {
  /** The name in messages and in the reference, such as `condition` or `file selector`. */
  name: string
  /** This kind is allowed wherever its parent kind is. */
  parent?: Kind
  /** The antlib namespace that these elements may have in XML. */
  namespace?: string
  /**
   * The kind is one of Ant's data types, which can be declared among statements with an `id` and used through
   * `refid`.
   */
  referable?: boolean
  /** Returns the text of `${toString:id}`. */
  toText?(value: T): string | Promise<string>
  /** Returns the absolute entries of a path, which is the form in which a path is passed to the installed Ant. */
  toPaths?(value: T): Promise<string[]>
}

export const CONDITION: Kind<Verdict> = { name: 'condition', namespace: NAMESPACE.conditions }
export const VALUE: Kind<Value> = { name: 'value' }
export const TASK: Kind<TaskVerdict | void> = { name: 'statement' }

export const isKind = (kind: Kind | undefined, wanted: Kind): boolean =>
  kind !== undefined && (kind === wanted || isKind(kind.parent, wanted))

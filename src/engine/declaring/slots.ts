import type { Element } from '../../syntax/tree.js'
import type { Definition } from './definition.js'
import type { Verdict, FullVerdict } from '../model/explanation.js'
import { type Kind, VALUE } from './kinds.js'
import type { Value } from '../model/value.js'

/** Every registered element of a kind, or one element that exists only here. A function breaks a cycle. */
export type Accepted<T = unknown> = Kind<T> | Definition<T> | (() => Definition<T>)

/** A place for nested elements. `Input` is what `evaluate` gets for it. */
export interface Slot<Input = unknown> {
  accepts: Accepted[]
  summary: string
  min: number
  max: number
  lazy: boolean
  /** It takes only `x => …`, and holds what follows the arrow. */
  isLambda?: boolean
  /** Only carries the type. */
  input?: Input
}

/** A nested element that its parent evaluates when, and if, it wants to. */
export interface Child<T> {
  element: Element
  evaluate(): Promise<T>
}

type Evaluated<T> = T extends Verdict ? FullVerdict : T

const slot = <Input>(
  accepts: Accepted | Accepted[],
  summary: string,
  min: number,
  max: number,
): Slot<Input> => ({
  accepts: [accepts].flat(),
  summary,
  min,
  max,
  lazy: false,
})

export const one = <T>(accepts: Accepted<T> | Accepted<T>[], summary: string): Slot<Evaluated<T>> =>
  slot(accepts, summary, 1, 1)

export const maybe = <T>(
  accepts: Accepted<T> | Accepted<T>[],
  summary: string,
): Slot<Evaluated<T> | undefined> => slot(accepts, summary, 0, 1)

/** In the order written. */
export const many = <T>(
  accepts: Accepted<T> | Accepted<T>[],
  summary: string,
  min = 0,
): Slot<Evaluated<T>[]> => slot(accepts, summary, min, Infinity)

type Deferred<Input> = Input extends (infer T)[]
  ? Child<T>[]
  : Input extends undefined
    ? undefined
    : Child<Input>

/** Hands over the children themselves, where a slot otherwise hands over their results. */
export const lazy = <Input>(eager: Slot<Input>): Slot<Deferred<Input>> => ({
  ...eager,
  input: undefined,
  lazy: true,
})

/** Values that are evaluated on demand. A condition among them gives its truth. */
export const operands = (summary: string): Slot<Child<Value>[]> => lazy(many(VALUE, summary, 1))

/** An `x => …`, as a function of the item. What it looks at on the way stays out of the explanation. */
export type Lambda<T> = (item: Value) => Promise<T>

/** Its items are those of the attribute `list`. */
export const lambda = <T>(body: Kind<T>, summary: string, min = 1): Slot<Lambda<Evaluated<T>>> => ({
  ...slot(body, summary, min, 1),
  isLambda: true,
})

import type { Element } from '../../syntax/tree.js'
import type { Definition } from './definition.js'
import type { Verdict, FullVerdict } from '../model/explanation.js'
import { type Kind, VALUE } from './kinds.js'
import type { Value } from '../model/value.js'

/** A slot accepts any registered element of a kind, or one specific definition. The function form allows recursion. */
export type Accepted<T = unknown> = Kind<T> | Definition<T> | (() => Definition<T>)

/** A place for nested elements. `Input` is the type that `evaluate` receives for the slot. */
export interface Slot<Input = unknown> {
  accepts: Accepted[]
  summary: string
  min: number
  max: number
  lazy: boolean
  /** The slot accepts only `x => …`, and holds the lambda's body. */
  isLambda?: boolean
  /** This field is never set. It exists only for type inference. */
  input?: Input
}

/** A nested element that its parent evaluates on demand. */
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

/** Declares a slot for any number of elements, which are passed in source order. */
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

/** Makes a slot pass its children unevaluated, instead of their results. */
export const lazy = <Input>(eager: Slot<Input>): Slot<Deferred<Input>> => ({
  ...eager,
  input: undefined,
  lazy: true,
})

/** Declares a slot of values that are evaluated on demand. A condition among them evaluates to a boolean. */
export const operands = (summary: string): Slot<Child<Value>[]> => lazy(many(VALUE, summary, 1))

/** An `x => …`, as a function of the item. The conditions that it evaluates are left out of the explanation. */
export type Lambda<T> = (item: Value) => Promise<T>

/** Declares a slot for a lambda over the items of the attribute `list`. */
export const lambda = <T>(body: Kind<T>, summary: string, min = 1): Slot<Lambda<Evaluated<T>>> => ({
  ...slot(body, summary, min, 1),
  isLambda: true,
})

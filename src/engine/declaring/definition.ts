import type { Needs } from './needs.js'
import type { Element } from '../../syntax/tree.js'
import type { AttributeSpec } from './attributes.js'
import type { Type } from '../model/types.js'
import type { Call, Refinement } from './call.js'
import type { Context } from './context.js'
import type { Verdict, TaskVerdict } from '../model/explanation.js'
import { CONDITION, type Kind, TASK, VALUE } from './kinds.js'
import type { Slot } from './slots.js'
import type { Value } from '../model/value.js'

export type Attributes = Record<string, AttributeSpec>
export type Slots = Record<string, Slot>
type None = Record<never, never>

/** What `evaluate` gets: each attribute and each slot, under its key. */
export type Input<A extends Attributes, S extends Slots = None> = {
  [K in keyof A]: A[K] extends AttributeSpec<infer T> ? T : never
} & { [K in keyof S]: S[K] extends Slot<infer T> ? T : never }

export interface StatementPlace {
  inProject: boolean
  isLast: boolean
}

interface Traits {
  name: string
  summary: string
  /** A short source that uses it, for `--help` and the reference. */
  example?: string
  /** An antlib that XML must qualify it with. */
  namespace?: string
  /** It depends on nothing but its attributes and children, so another attempt would find the same. */
  pure?: boolean
  /** It runs a program, or code that may also set properties. Only a retry does that a second time. */
  runs?: 'program' | 'script'
  /** Whether it looks at files, where its `needs` and the paths that it is given would mislead. */
  readsFiles?: boolean
  /** For a value: what it gives. */
  gives?: Type
  /** It only computes, so that of literals it makes a literal. That goes for all that `derives`, too. */
  computes?: boolean
  /** For the checker: reports what the signature cannot tell, and says more exactly what this call gives. */
  check?(call: Call): Refinement | Promise<Refinement>
  needs?: Needs
  /** A plugin's. It hides the built-in conditions and values of its name. */
  isCustom?: boolean
  /** XML must spell it in exactly this letter case, as Ant demands for this element. */
  exactCase?: boolean
  /** Ant refuses the `description` attribute on this element. */
  noDescription?: boolean
  /** Parts that are neither checked nor evaluated. `evaluate` finds them in `context.element`. */
  unchecked?: 'children' | 'everything'
  /** For what is no value: what to write where someone takes it for a value. */
  insteadAsValue?: string
  /** For a value: it is made of its attributes' text, so it is as secret as they are. */
  derives?: boolean
  /** For a value: it says in so many words what stands for an absent one. */
  isExplicit?: boolean
  /** Whether it looks up, or makes up, elements that the source does not show, so that all must be loaded. */
  looksUpNames?(element: Element): boolean
  /** Left out of `--help` and the reference. */
  hidden?: boolean
  /** For a statement that is a condition too: whether it is the statement here. */
  claims?(element: Element, place: StatementPlace): boolean
  /** For a statement: the element names that it brings into being, or `any` where only running it tells. */
  defines?(element: Element): string[] | 'any'
  /** For a statement: whether it is a check, and so may be named by its `id`. */
  isCheck?(element: Element): boolean
  /** For a statement: its children are statements that run in its place. */
  isBlock?: boolean
  /** Replaces the element before it is checked. */
  rewrite?(element: Element): Element
}

export interface Declaration<T, A extends Attributes, S extends Slots> extends Traits {
  attributes?: A
  /** The attributes that an expression may give without their names, in order. */
  positional?: (keyof A & string)[]
  children?: S
  evaluate(input: Input<A, S>, context: Context): T | Promise<T>
}

/** An element, declared once. Validation, both syntaxes, `--help` and the reference all come from it. */
export interface Definition<T = unknown> extends Traits {
  kind: Kind<T>
  attributes: Attributes
  positional: string[]
  children: Slots
  evaluate(input: Record<string, unknown>, context: Context): T | Promise<T>
}

export function define<T, A extends Attributes = None, S extends Slots = None>(
  kind: Kind<T>,
  declaration: Declaration<NoInfer<T>, A, S>,
): Definition<T> {
  return { attributes: {}, positional: [], children: {}, ...declaration, kind }
}

export const condition = <A extends Attributes = None, S extends Slots = None>(
  declaration: Declaration<Verdict, A, S>,
): Definition<Verdict> => define(CONDITION, declaration)

export const valueFunction = <A extends Attributes = None, S extends Slots = None>(
  declaration: Declaration<Value, A, S> & { gives: Type },
): Definition<Value> => define(VALUE, declaration)

export const task = <A extends Attributes = None, S extends Slots = None>(
  declaration: Declaration<TaskVerdict | void, A, S>,
): Definition<TaskVerdict | void> => define(TASK, { exactCase: true, ...declaration })

/** The kind of an element that exists only inside its parent, such as `<include>` or `<header>`. */
const PART: Kind = { name: 'nested element' }

export const part = <T, A extends Attributes = None, S extends Slots = None>(
  declaration: Declaration<T, A, S>,
): Definition<T> => define(PART as Kind<T>, { pure: true, ...declaration })

/** The same element under another name, as `<classpath>` is a `<path>`. */
export const renamed = <T>(
  definition: Definition<T>,
  name: string,
  summary = definition.summary,
): Definition<T> => ({
  ...definition,
  name,
  summary,
})

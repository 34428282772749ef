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

/** The input of `evaluate`: every attribute and every slot, by key. */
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
  /** A short source that uses the element, for `--help` and the reference. */
  example?: string
  /** The antlib namespace that the element must have in XML. */
  namespace?: string
  /** The element depends only on its attributes and children, so another attempt would give the same result. */
  pure?: boolean
  /** The element runs a program, or a script that may also set properties. Only a retry runs either again. */
  runs?: 'program' | 'script'
  /** Whether the element reads files. Set this only if its `needs` and its path attributes suggest the wrong thing. */
  readsFiles?: boolean
  /** The return type of a value function. */
  gives?: Type
  /** The checker may evaluate a call whose arguments are all literals. `derivesFromArguments` implies this flag. */
  isFoldable?: boolean
  /** Lets the checker report problems that the signature cannot express, and narrow the return type of one call. */
  check?(call: Call): Refinement | Promise<Refinement>
  needs?: Needs
  /** The element comes from a plugin, and shadows the built-in conditions and values of the same name. */
  isCustom?: boolean
  /** The name is case-sensitive in XML, as Ant requires for this element. */
  exactCase?: boolean
  /** Ant refuses the `description` attribute on this element. */
  noDescription?: boolean
  /** These parts are neither validated nor evaluated. `evaluate` reads them from `context.element`. */
  unchecked?: 'children' | 'everything'
  /** Advice on what to write if the element is mistaken for a value. */
  adviceAsValue?: string
  /** The value is built from the text of its arguments, so it inherits their secrecy and their absences. */
  derivesFromArguments?: boolean
  /** The value supplies an explicit default for an absent operand, as `||` does. */
  suppliesDefault?: boolean
  /** Whether the element looks up or creates elements that the source does not name, so that all must be loaded. */
  looksUpNames?(element: Element): boolean
  /** The element is left out of `--help` and the reference. */
  hidden?: boolean
  /** For a name that is both a statement and a condition, decides whether this occurrence is the statement. */
  isStatementHere?(element: Element, place: StatementPlace): boolean
  /** Returns the element names that a statement defines, or `any` if they are known only at run time. */
  defines?(element: Element): string[] | 'any'
  /** Whether a statement is a check, and so can be named by its `id`. */
  isCheck?(element: Element): boolean
  /** The statement's children are statements that run in its place. */
  isBlock?: boolean
  /** Replaces the element before it is validated. */
  rewrite?(element: Element): Element
}

export interface Declaration<T, A extends Attributes, S extends Slots> extends Traits {
  attributes?: A
  /** The attributes that an expression may give without their names, in order. */
  positional?: (keyof A & string)[]
  children?: S
  evaluate(input: Input<A, S>, context: Context): T | Promise<T>
}

/**
 * A declaration with its defaults filled in. Validation, both syntaxes, `--help` and the reference all come from
 * it.
 */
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

/** Copies a definition under another name. For example, `<classpath>` is a renamed `<path>`. */
export const renamed = <T>(
  definition: Definition<T>,
  name: string,
  summary = definition.summary,
): Definition<T> => ({
  ...definition,
  name,
  summary,
})

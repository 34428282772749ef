import { parseDuration } from '../../support/duration.js'
import { GateError } from '../../support/errors.js'
import { isAntTrue } from '../../support/java-text.js'
import { type PathScope, resolveFile } from '../../support/paths.js'
import { listChoices, quote } from '../../support/wording.js'
import { asBoolean, asNumber, asText } from '../model/reading.js'
import type { Reading } from '../model/table.js'
import { isList, Numeral, type Value } from '../model/value.js'
import type { Call, Inferred } from './call.js'
import type { Use } from './use.js'

export interface ParseScope extends PathScope {
  syntax: 'xml' | 'expression'
}

/**
 * Converts an attribute's value to the input that `evaluate` gets. `parse` throws on bad input, and has no side
 * effects.
 */
export interface AttributeType<T = unknown> {
  name: string
  parse(value: Value, scope: ParseScope): T
  /** The type that `parse` reads the value as, if that is always the same. */
  reads?: Reading
  /**
   * Validates an argument for the checker, where `parse` is too lenient or the validation needs a lazily loaded
   * module. A thrown error is reported as a bad literal.
   */
  check?(argument: Inferred, call: Call): void | Promise<void>
  /** What the value refers to in the repository. A plain `file` is relative to the working directory. */
  names?: 'file' | 'file from root' | 'workflow' | 'check' | 'job'
  /** The values that it accepts, if they are a closed set. Editors offer them. */
  members?: readonly string[]
  /** `parse` gets a literal with its type. Without this flag, `parse` gets the literal's text. */
  keepsType?: boolean
  /** The last positional attribute collects all remaining arguments into a list. */
  variadic?: boolean
  /** A bare name in an expression is passed as that name, and is not evaluated. */
  takesName?: boolean
  /** The argument may be a condition, which is passed as `true` or `false`. */
  takesCondition?: boolean
  /** Decides how an absent value is treated. The default is `text`. */
  use?: Use
}

export interface AttributeSpec<T = unknown> {
  type: AttributeType
  summary: string
  required: boolean
  default?: T
  /** In XML, the attribute is the element's text, either with `${…}` expanded or verbatim. */
  content?: 'expanded' | 'verbatim'
  /** Whether this value gives the element a side effect, as a POST does. Only a retry repeats a side effect. */
  hasEffect?(text: string): boolean
}

export const required = <T>(type: AttributeType<T>, summary: string): AttributeSpec<T> => ({
  type,
  summary,
  required: true,
})

export function optional<T>(type: AttributeType<T>, summary: string): AttributeSpec<T | undefined>
export function optional<T>(type: AttributeType<T>, summary: string, fallback: NoInfer<T>): AttributeSpec<T>
export function optional<T>(type: AttributeType<T>, summary: string, fallback?: T): AttributeSpec<T> {
  return { type, summary, required: false, default: fallback }
}

export const withEffect = <T>(
  spec: AttributeSpec<T>,
  hasEffect: (text: string) => boolean = () => true,
): AttributeSpec<T> => ({ ...spec, hasEffect })

/** Declares an attribute that is the element's text in XML, and an ordinary named argument in an expression. */
export const content = (
  summary: string,
  how: 'expanded' | 'verbatim' = 'expanded',
): AttributeSpec<string> => ({
  ...optional(text, summary, ''),
  content: how,
})

/** Creates an attribute type that is parsed from text. */
export const textType = <T>(
  name: string,
  parse: (text: string, scope: ParseScope) => T,
): AttributeType<T> => ({
  name,
  reads: 'text',
  parse: (value, scope) => parse(asText(value), scope),
})

export const text = textType('text', (value) => value)

/**
 * Creates a text type that the element parses only when evaluated, as in Ant. The checker validates literals
 * earlier.
 */
export const lazilyParsed = (read: (text: string) => unknown): AttributeType<string> => ({
  ...text,
  check: ({ value }) => void (typeof value === 'string' && read(value)),
})

export const usedAs = <T>(use: Use, type: AttributeType<T>): AttributeType<T> => ({ ...type, use })

/** Marks a search term: a substring, pattern, path or host. An absent term is an error, and an empty term a doubt. */
export const searchTerm = <T>(type: AttributeType<T>): AttributeType<T> => usedAs('search', type)

export const propertyName: AttributeType<string> = { ...text, name: 'name', takesName: true }

export const anyValue: AttributeType<Value> = {
  name: 'value',
  parse: (value) => value,
  keepsType: true,
  takesCondition: true,
}

/** Collects all remaining arguments unconverted. Their absences are passed on to the element. */
export const variadicValues: AttributeType<readonly Value[]> = {
  ...anyValue,
  name: 'values',
  variadic: true,
  use: 'carried',
  parse: (value) => (isList(value) ? value.map((item) => item ?? '') : [value]),
}

/**
 * The input of a function that transforms text. An absence carries over to the result, and is reported where that
 * is used.
 */
export const inputText = usedAs('carried', text)

/** XML follows Ant, where any word but `true`, `yes` and `on` is false. An expression rejects an unknown word. */
export const flag: AttributeType<boolean> = {
  name: 'boolean',
  reads: 'truth',
  use: 'flag',
  takesCondition: true,
  parse: (value, { syntax }) => (syntax === 'xml' ? isAntTrue(asText(value)) : asBoolean(value)),
}

const JAVA_INT_LIMIT = 2 ** 31

/** Creates an integer type that also accepts a data file's `4.0`. */
const wholeType = (parse: (text: string) => number): AttributeType<number> => ({
  ...textType('integer', parse),
  parse: (value) => parse(value instanceof Numeral ? String(value.number) : asText(value)),
})

export const integer = wholeType((value) => {
  const number = /^[+-]?\d+$/.test(value) ? Number(value) : NaN
  if (number >= -JAVA_INT_LIMIT && number < JAVA_INT_LIMIT) return number
  throw new GateError(`${quote(value)} is ${Number.isNaN(number) ? 'not a whole number' : 'out of range'}`)
})

/** Ant reads every Java `long` attribute with an optional binary suffix. */
export function parseLong(value: string): number {
  const [, digits, suffix = ''] = /^([+-]?\d+)([KMGTP]?)$/.exec(value) ?? []
  if (!digits)
    throw new GateError(`${quote(value)} is not a whole number, with or without K, M, G, T or P after it`)
  if (Math.abs(Number(digits)) > 2 ** 63) throw new GateError(`${quote(value)} is out of range`)
  return Number(digits) * 1024 ** (suffix ? 'KMGTP'.indexOf(suffix) + 1 : 0)
}

export const long = wholeType(parseLong)

export const decimal = textType('number', asNumber)

/** A duration, parsed to milliseconds. */
export const duration = textType('duration', parseDuration)

/** A path, resolved to an absolute path. */
export const file = searchTerm<string>({
  ...textType('path', (value, scope) => {
    if (value.includes('\0')) throw new GateError('a path cannot hold a NUL character')
    return resolveFile(scope, value)
  }),
  names: 'file',
})

export const oneOf = <const T extends string>(...choices: T[]): AttributeType<T> => ({
  members: choices,
  ...textType(choices.join(' | '), (value) => {
    if ((choices as string[]).includes(value)) return value as T
    throw new GateError(`${quote(value)} is not one of ${listChoices(choices)}`)
  }),
})

/**
 * Accepts several arguments or a list, whose items are not split, or one text that is split at commas and line
 * ends.
 */
export const list: AttributeType<string[]> = {
  name: 'list',
  variadic: true,
  parse: (value) =>
    isList(value)
      ? value.flat().map(asText)
      : asText(value)
          .split(/[,\n]/)
          .map((item) => item.trim())
          .filter(Boolean),
}

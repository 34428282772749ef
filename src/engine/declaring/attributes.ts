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

/** Turns what was written into what `evaluate` gets. It throws on bad input, and has no side effects. */
export interface AttributeType<T = unknown> {
  name: string
  parse(value: Value, scope: ParseScope): T
  /** How `parse` reads the value, where that is always the same way. */
  reads?: Reading
  /** Finds what only a lazily loaded part can, or what `parse` would let through. What it throws is a bad literal. */
  check?(argument: Inferred, call: Call): void | Promise<void>
  /** What its texts name in the repository: files from the working directory or from the root, or by kind. */
  names?: 'file' | 'file from root' | 'workflow' | 'check' | 'job'
  /** The texts that it takes, where they are a closed set. */
  members?: readonly string[]
  /** Takes the value as it is. Other types get a literal's text. */
  keepsType?: boolean
  /** As the last positional attribute, it takes all remaining arguments, as a list. */
  variadic?: boolean
  /** A bare name in an expression means that name, and not its value. */
  takesName?: boolean
  /** A condition may stand for it, as `true` or `false`. */
  takesCondition?: boolean
  /** The default is `text`. */
  use?: Use
}

export interface AttributeSpec<T = unknown> {
  type: AttributeType
  summary: string
  required: boolean
  default?: T
  /** XML gives it as the element's text, with `${…}` expanded or as it is. */
  content?: 'expanded' | 'verbatim'
  /** Whether, with this text, the element may change what it asks. Only a retry does that a second time. */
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

/** The element's own text in XML; an ordinary named argument in an expression. */
export const content = (
  summary: string,
  how: 'expanded' | 'verbatim' = 'expanded',
): AttributeSpec<string> => ({
  ...optional(text, summary, ''),
  content: how,
})

/** A type that is read from text. */
export const textType = <T>(
  name: string,
  parse: (text: string, scope: ParseScope) => T,
): AttributeType<T> => ({
  name,
  reads: 'text',
  parse: (value, scope) => parse(asText(value), scope),
})

export const text = textType('text', (value) => value)

/** A text that its element reads only once it is evaluated, as Ant does. The checker tries a literal ahead. */
export const readLater = (read: (text: string) => unknown): AttributeType<string> => ({
  ...text,
  check: ({ value }) => void (typeof value === 'string' && read(value)),
})

export const usedAs = <T>(use: Use, type: AttributeType<T>): AttributeType<T> => ({ ...type, use })

/** For what is looked for: a substring, a pattern, a path, a host. Absent, it is an error; empty, a doubt. */
export const searchTerm = <T>(type: AttributeType<T>): AttributeType<T> => usedAs('search', type)

export const propertyName: AttributeType<string> = { ...text, name: 'name', takesName: true }

export const anyValue: AttributeType<Value> = {
  name: 'value',
  parse: (value) => value,
  keepsType: true,
  takesCondition: true,
}

/** All remaining arguments, each as it is. What is absent in them is passed on. */
export const several: AttributeType<readonly Value[]> = {
  ...anyValue,
  name: 'values',
  variadic: true,
  use: 'carried',
  parse: (value) => (isList(value) ? value.map((item) => item ?? '') : [value]),
}

/** A text of which a function makes another, so that whoever uses the result judges what is absent in it. */
export const sourceText = usedAs('carried', text)

/** XML follows Ant, where any other word is false. An expression refuses such a word. */
export const flag: AttributeType<boolean> = {
  name: 'boolean',
  reads: 'truth',
  use: 'flag',
  takesCondition: true,
  parse: (value, { syntax }) => (syntax === 'xml' ? isAntTrue(asText(value)) : asBoolean(value)),
}

const JAVA_INT_LIMIT = 2 ** 31

/** A file's `4.0` is a whole number too. */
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

/** In milliseconds. */
export const duration = textType('duration', parseDuration)

/** An absolute path. */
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

/** Several arguments or a list, each taken whole; or one text, split at commas and line ends. */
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

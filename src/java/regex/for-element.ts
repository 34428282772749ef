import type { Element } from '../../syntax/tree.js'
import type { Context } from '../../engine/declaring/context.js'
import { GateError, messageOf } from '../../support/errors.js'
import { IgnorableError } from '../../support/ignorable-error.js'
import { InvalidRegex } from './errors.js'
import { compileJavaRegex, type JavaRegex, type JavaRegexOptions } from './index.js'

export type { JavaRegex }

/** A POSIX class without the second pair of brackets, which grep refuses. */
const bareClassIn = (pattern: string): string | undefined =>
  pattern
    .match(/\\.|\[(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]?/gs)
    ?.find((part) => /^\[:(alnum|alpha|blank|digit|lower|punct|space|upper|xdigit):\]$/.test(part))

type Flags = Omit<JavaRegexOptions, 'posixClasses' | 'anyLineEnd'>

const SPELLS_RETURN = /\r|\\(r|x0d|u000d)/i

/** CRLF is one line end: `\n` stands for it, unless the pattern spells it out or the text is to be kept. */
function withLineEnds(compile: (anyLineEnd: boolean) => JavaRegex, pattern: string): JavaRegex {
  const plain = compile(false)
  const keepsText = SPELLS_RETURN.test(pattern)
  const textOf = (text: string): string => (keepsText ? text : text.replaceAll('\r\n', '\n'))
  const regexOf = (text: string): JavaRegex => (text.includes('\r\n') ? compile(true) : plain)
  const reading = (text: string): JavaRegex => (keepsText ? regexOf(text) : plain)
  return {
    test: (text) => reading(text).test(textOf(text)),
    exec: (text) => reading(text).exec(textOf(text)),
    replace: (text, replacement, all) => regexOf(text).replace(text, replacement, all),
    firstMatchIndex: (texts) => plain.firstMatchIndex(texts.map(textOf)),
  }
}

/**
 * Compiles an element's regular expression, and blames a bad one on `attribute`.
 * XML keeps Ant's ways: only `\n` ends a line, and `[[:digit:]]` is the characters of `:digit:`.
 */
export function compileFor(
  pattern: string,
  { syntax }: Element,
  attribute?: string,
  flags: Flags = {},
): JavaRegex {
  try {
    if (syntax === 'xml') return compileJavaRegex(pattern, flags)
    return withLineEnds(
      (anyLineEnd) => compileJavaRegex(pattern, { ...flags, posixClasses: true, anyLineEnd }),
      pattern,
    )
  } catch (error) {
    throw new (error instanceof InvalidRegex ? IgnorableError : GateError)(messageOf(error), { attribute })
  }
}

export function regexFor(
  pattern: string,
  context: Pick<Context, 'element' | 'doubt'>,
  attribute?: string,
  flags: Flags = {},
): JavaRegex {
  const regex = compileFor(pattern, context.element, attribute, flags)
  const bare = context.element.syntax === 'expression' && bareClassIn(pattern)
  if (bare) context.doubt(`${bare} is any one of those letters; for the class, write [${bare}]`)
  return regex
}

/** For a second guess at what a source meant, which is never an error. */
export function fits(text: string, pattern: string, element: Element, flags: Flags): boolean {
  try {
    return compileFor(pattern, element, undefined, flags).test(text)
  } catch {
    return false
  }
}

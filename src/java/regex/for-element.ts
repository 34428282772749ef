import type { Element } from '../../syntax/tree.js'
import type { Context } from '../../engine/declaring/context.js'
import { GateError, messageOf } from '../../support/errors.js'
import { IgnorableError } from '../../support/ignorable-error.js'
import { InvalidRegex } from './errors.js'
import { compileJavaRegex, type JavaRegex, type JavaRegexOptions } from './index.js'

export type { JavaRegex }

/** Finds a POSIX class that lacks its second pair of brackets, a mistake that grep also rejects. */
const bareClassIn = (pattern: string): string | undefined =>
  pattern
    .match(/\\.|\[(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]?/gs)
    ?.find((part) => /^\[:(alnum|alpha|blank|digit|lower|punct|space|upper|xdigit):\]$/.test(part))

type Flags = Omit<JavaRegexOptions, 'posixClasses' | 'anyLineEnd'>

const MENTIONS_CR = /\r|\\(r|x0d|u000d)/i

/**
 * Treats CRLF as one line end. Searches see CRLF as `\n`, unless the pattern mentions `\r` itself; `replace`
 * always works on the original text.
 */
function withLineEnds(compile: (anyLineEnd: boolean) => JavaRegex, pattern: string): JavaRegex {
  const plain = compile(false)
  const keepsText = MENTIONS_CR.test(pattern)
  const textOf = (text: string): string => (keepsText ? text : text.replaceAll('\r\n', '\n'))
  const regexOf = (text: string): JavaRegex => (text.includes('\r\n') ? compile(true) : plain)
  const searchRegexOf = (text: string): JavaRegex => (keepsText ? regexOf(text) : plain)
  return {
    test: (text) => searchRegexOf(text).test(textOf(text)),
    exec: (text) => searchRegexOf(text).exec(textOf(text)),
    replace: (text, replacement, all) => regexOf(text).replace(text, replacement, all),
    firstMatchIndex: (texts) => plain.firstMatchIndex(texts.map(textOf)),
  }
}

/**
 * Compiles an element's regular expression, and reports an invalid one at `attribute`. XML keeps Ant's
 * behaviour: only `\n` ends a line, and `[[:digit:]]` matches the characters of `:digit:`.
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

/** Tests a guess at what the source meant, so an error counts as no match. */
export function fits(text: string, pattern: string, element: Element, flags: Flags): boolean {
  try {
    return compileFor(pattern, element, undefined, flags).test(text)
  } catch {
    return false
  }
}

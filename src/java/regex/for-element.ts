import type { Context } from '../../engine/declaring/context.js'
import { GateError, messageOf } from '../../support/errors.js'
import { Excusable } from '../../support/excusable.js'
import { InvalidRegex } from './errors.js'
import { compileJavaRegex, type JavaRegex, type JavaRegexOptions } from './index.js'

export type { JavaRegex }

/** A POSIX class without the second pair of brackets, which grep refuses. */
const bareClassIn = (pattern: string): string | undefined =>
  pattern
    .match(/\\.|\[(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]?/gs)
    ?.find((part) => /^\[:(alnum|alpha|blank|digit|lower|punct|space|upper|xdigit):\]$/.test(part))

/**
 * Compiles an element's regular expression, and blames a bad one on `attribute`.
 * In an expression `[[:digit:]]` is a POSIX class; XML keeps Java's meaning, the characters of `:digit:`.
 */
export function regexFor(
  pattern: string,
  context: Pick<Context, 'element' | 'doubt'>,
  attribute?: string,
  flags: Omit<JavaRegexOptions, 'posixClasses'> = {},
): JavaRegex {
  const posixClasses = context.element.syntax === 'expression'
  let regex
  try {
    regex = compileJavaRegex(pattern, { ...flags, posixClasses })
  } catch (error) {
    throw new (error instanceof InvalidRegex ? Excusable : GateError)(messageOf(error), { attribute })
  }
  const bare = posixClasses && bareClassIn(pattern)
  if (bare) context.doubt(`${bare} is any one of those letters; for the class, write [${bare}]`)
  return regex
}

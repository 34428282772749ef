import { GateError, raise } from '../../support/errors.js'
import { InvalidRegex, RegexError } from '../regex/errors.js'
import { compileJavaRegex } from '../regex/index.js'
import { groupAndRest } from '../regex/replacement.js'
import { equalsIgnoreCase } from '../../support/java-text.js'

type Method = (text: string, ...args: unknown[]) => unknown
type Native = (this: string, ...args: unknown[]) => unknown

function compareTo(a: string, b: string): number {
  for (let at = 0; at < Math.min(a.length, b.length); at++)
    if (a[at] !== b[at]) return a.charCodeAt(at) - b.charCodeAt(at)
  return a.length - b.length
}

/** In Java's replacement syntax, `$1` is a group, and a backslash escapes the next character. */
function replaceRegex(text: string, pattern: unknown, replacement: unknown, all: boolean): string {
  const fill = (groups: readonly (string | undefined)[]): string =>
    String(replacement).replace(
      /\\(.)|\$(\d*)/gs,
      (_, literal: string | undefined, digits: string) =>
        literal ?? groupAndRest(digits, groups) ?? raise(new GateError('the replacement names no group')),
    )
  return compileJavaRegex(String(pattern)).replace(text, fill, all)
}

/** Methods that JavaScript's strings lack. */
const ADDED: Record<string, Method> = {
  equals: (text, other) => text === other,
  contentEquals: (text, other) => text === other,
  equalsIgnoreCase: (text, other) => typeof other === 'string' && equalsIgnoreCase(text, other),
  contains: (text, part) => text.includes(String(part)),
  isEmpty: (text) => text === '',
  isBlank: (text) => text.trim() === '',
  strip: (text) => text.trim(),
  compareTo: (text, other) => compareTo(text, String(other)),
  compareToIgnoreCase: (text, other) => compareTo(text.toLowerCase(), String(other).toLowerCase()),
  hashCode: (text) =>
    text.split('').reduce((hash, unit) => (Math.imul(hash, 31) + unit.charCodeAt(0)) | 0, 0),
  matches: (text, pattern) => compileJavaRegex(`\\A(?:${String(pattern)})\\z`).test(text),
  replaceFirst: (text, pattern, replacement) => replaceRegex(text, pattern, replacement, false),
}

const ONLY_IN_JAVA = ['getBytes', 'getClass', 'toCharArray', 'regionMatches', 'lines', 'chars', 'intern']

/** `replaceAll` takes a regex in Java and plain text in JavaScript. An escape or a class indicates a regex. */
const JAVA_PATTERN = /\\.|\[.+\]/

/** Adds the Java string methods that Ant scripts call to `String.prototype` in the script's own context. */
export function addJavaMethods(prototype: Record<string, Native>, needJava: (what: string) => never): void {
  const put = (name: string, method: Method): void => {
    const value: Native = function (...args) {
      try {
        return method(`${this}`, ...args)
      } catch (error) {
        // Java accepts this pattern. If the script caught the error, it would continue to a wrong result.
        if (error instanceof RegexError && !(error instanceof InvalidRegex))
          needJava('a regular expression that antgate cannot match')
        throw error
      }
    }
    Object.defineProperty(prototype, name, { value, writable: true, configurable: true })
  }
  for (const [name, method] of Object.entries(ADDED)) put(name, method)
  for (const name of ONLY_IN_JAVA) put(name, () => needJava(`${name}()`))
  const { replaceAll } = prototype
  put('replaceAll', (text, pattern, replacement) =>
    typeof pattern === 'string' && JAVA_PATTERN.test(pattern) && !text.includes(pattern)
      ? replaceRegex(text, pattern, replacement, true)
      : replaceAll?.call(text, pattern, replacement),
  )
}

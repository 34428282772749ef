/** Java 17's regular expressions, as Ant compiles them, on top of JavaScript's. */
import { guarded } from './guard.js'
import { parsePattern } from './parse.js'
import { type Groups, Translation } from './translation.js'

export { RegexError } from './errors.js'
export { REGEX_TIME_LIMIT_MS } from './guard.js'

/** Ant's three flags, and two of antgate's. Ant always adds UNIX_LINES, so by default only `\n` ends a line. */
export interface JavaRegexOptions {
  /** ASCII letters only, unless the pattern says `(?u)`. */
  caseInsensitive?: boolean
  /** `^` and `$` match at every line. */
  multiline?: boolean
  /** `.` matches `\n` too. */
  singleline?: boolean
  /** Not in Ant: POSIX classes such as `[:digit:]` are recognised inside a class. */
  posixClasses?: boolean
  /** Not in Ant: turns UNIX_LINES off, so that `\r\n` is one line end. */
  anyLineEnd?: boolean
}

/**
 * Every method throws a RegexError rather than run too long or give another result than Java. Reading a group
 * whose value might differ from Java's also throws, so read only the groups that you need.
 */
export interface JavaRegex {
  /** Whether the pattern is found anywhere in the text. */
  test(text: string): boolean
  /** The groups of the first match by Java's numbers, with the whole match at 0. */
  exec(text: string): Groups | undefined
  /** Replaces the first match, or all. What `replacement` returns is taken literally. */
  replace(text: string, replacement: (groups: Groups) => string, all: boolean): string
  /** The index of the first text in which the pattern is found, or -1. All share one time limit. */
  firstMatchIndex(texts: readonly string[]): number
}

const CACHE_SIZE = 100
const cache = new Map<string, JavaRegex>()

export function compileJavaRegex(pattern: string, options: JavaRegexOptions = {}): JavaRegex {
  const { caseInsensitive, multiline, singleline, posixClasses = false, anyLineEnd } = options
  const flags = `${anyLineEnd ? '' : 'd'}${caseInsensitive ? 'i' : ''}${multiline ? 'm' : ''}${singleline ? 's' : ''}`
  const key = `${flags}:${posixClasses}:${pattern}`
  let regex = cache.get(key)
  if (!regex) {
    regex = withGuard(new Translation(parsePattern(pattern, flags, posixClasses)))
    if (cache.size >= CACHE_SIZE) cache.clear()
    cache.set(key, regex)
  }
  return regex
}

function withGuard(translation: Translation): JavaRegex {
  // Finding all matches tries each start at most twice, so it costs about as much as finding none.
  const matches = (text: string, all: boolean) =>
    guarded(2 * translation.cost(text.length), () => translation.matches(text, all))
  return {
    test: (text) => guarded(translation.cost(text.length), () => translation.test(text)),
    exec(text) {
      const [match] = matches(text, false)
      return match && translation.groupsOf(match, text)
    },
    replace(text, replacement, all) {
      let result = ''
      let copied = 0
      for (const match of matches(text, all)) {
        result += text.slice(copied, match.index) + replacement(translation.groupsOf(match, text))
        copied = match.index + match[0].length
      }
      return result + text.slice(copied)
    },
    firstMatchIndex(texts) {
      const steps = texts.reduce((sum, text) => sum + translation.cost(text.length), 0)
      return guarded(steps, () => texts.findIndex((text) => translation.test(text)))
    },
  }
}

/**
 * antgate's pattern language: Ant's `*`, `?` and `**`, plus picomatch's braces, classes and groups. Brackets
 * also match literally, so `app/[id]/**` finds a folder of that name.
 */
import type { Context } from '../../engine/declaring/context.js'
import { hasWildcards, PatternProgress, type Test } from '../../java/ant-pattern/pattern.js'
import { guarded } from '../../java/regex/guard.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import {
  expandBraces,
  groupsWithSlashes,
  quantifierAdvice,
  expandDoubleStars,
  withSlashes,
} from './expand.js'

export type DoubtContext = Pick<Context, 'doubt'>

export interface Rule {
  includes: boolean
  /** Slash-separated patterns with their braces expanded. The rule applies if any of them matches. */
  patterns: string[]
}

export interface ParsedPatterns {
  rules: Rule[]
  /** Compiles a segment or a pattern with picomatch. Returns undefined if it has no class or group. */
  widen: (pattern: string) => Test | undefined
}

/** Parentheses with no operator before them and no `|` inside are plain text, as in `report (1).pdf`. */
const CLASS_OR_GROUP = /\[.+\]|[@!+*?]\(.*\)|\([^(|]*\|.*\)/
const PLAIN_PARENTHESES = /(?<![@!+*?[])\(([^()|]*)\)/g
const PICOMATCH_OPTIONS = { dot: true, posix: true, nonegate: true, windows: false }

async function loadPicomatch(): Promise<ParsedPatterns['widen']> {
  const { default: picomatch } = await import('picomatch/posix.js')
  return (pattern) => {
    if (!CLASS_OR_GROUP.test(pattern)) return undefined
    const regex = picomatch.makeRe(pattern.replace(PLAIN_PARENTHESES, '\\($1\\)'), PICOMATCH_OPTIONS)
    // A regex can backtrack, so a search that might be slow runs with a timeout.
    const loops = pattern.match(/\*+|[+!]/g)?.length ?? 0
    const repeatsGroup = /[*+]\(|\)\+/.test(pattern)
    return (text) => {
      try {
        return guarded(text.length ** loops * (repeatsGroup ? 2 ** text.length : 1), () => regex.test(text))
      } catch {
        throw new GateError(
          `${quote(pattern)} was stopped at the time limit; give it fewer wildcards and groups`,
        )
      }
    }
  }
}

/** Returns the start of the first segment whose group or class contains a slash, as in `src/!(gen/**)`, or -1. */
export function spanStart(pattern: string): number {
  let [depth, start] = [0, 0]
  for (const { 0: mark, index } of pattern.matchAll(/\[[^/]+?\]|\[[!^][^\]]*\]|[()/]/g)) {
    if (mark.length > 1 && mark.includes('/')) return start
    if (mark === '(') depth++
    else if (mark === ')') depth = Math.max(depth - 1, 0)
    else if (mark !== '/') continue
    else if (depth > 0 && CLASS_OR_GROUP.test(pattern.slice(start))) return start
    else start = index + 1
  }
  return -1
}

export const spansFolders = (pattern: string): boolean => spanStart(pattern) >= 0

/** A pattern whose last segment has no wildcard also matches everything below a folder of that name. */
export function withAllBelow(pattern: string): string[] {
  if (pattern === '' || pattern.endsWith('/')) return [`${pattern}**`]
  const last = pattern.slice(spansFolders(pattern) ? spanStart(pattern) : pattern.lastIndexOf('/') + 1)
  return hasWildcards(last) || last.includes('!(') ? [pattern] : [pattern, `${pattern}/**`]
}

const expandPattern = (pattern: string): string[] =>
  expandBraces(pattern).flatMap((each) => (spansFolders(each) ? each : expandDoubleStars(each)))

function ruleOf(written: string): Rule {
  if (written === '' || written === '!') throw new GateError('a pattern is empty; is a variable not set?')
  if (written.includes('\0')) throw new GateError('a path cannot hold a NUL character')
  const includes = !/^!(?!\()/.test(written)
  return { includes, patterns: expandPattern(withSlashes(includes ? written : written.slice(1))) }
}

/** Parses patterns into rules. A list that is empty or starts with an exclusion first includes every path. */
export async function parsePatterns(
  written: readonly string[],
  context?: DoubtContext,
): Promise<ParsedPatterns> {
  const rules = written.map(ruleOf)
  if (!rules[0]?.includes) rules.unshift({ includes: true, patterns: ['**'] })
  for (const advice of written.map(quantifierAdvice))
    if (advice) context?.doubt(advice, { evenIfFalse: true })
  const needsPicomatch = rules.some(({ patterns }) => patterns.some((each) => CLASS_OR_GROUP.test(each)))
  return { rules, widen: needsPicomatch ? await loadPicomatch() : () => undefined }
}

/** `a/!(b/**|c)` matches everything in `a` that neither `a/b/**` nor `a/c` matches. */
function wholePathTest(pattern: string, parsed: ParsedPatterns): Test | undefined {
  const group = groupsWithSlashes(pattern).find(({ sign }) => sign === '!')
  if (!group) return parsed.widen(pattern)
  const around = (middles: string[]): string[] =>
    middles.flatMap((middle) => expandPattern(group.before + middle + group.after))
  const isAny = testOf(around(['*', '*/**/*']), parsed)
  const isNamed = testOf(around(group.choices).flatMap(withAllBelow), parsed)
  return (path) => isAny(path) && !isNamed(path)
}

/** Whether a slash-separated path matches any of the patterns. */
export function testOf(patterns: readonly string[], parsed: ParsedPatterns): Test {
  const start = PatternProgress.start(patterns, { widen: parsed.widen })
  const wholePathTests = patterns.filter(spansFolders).map((pattern) => wholePathTest(pattern, parsed))
  return (path) => start.along(path).matches || wholePathTests.some((test) => test?.(path))
}

/**
 * The one pattern language: Ant's `*`, `?` and `**`, and picomatch's braces, classes and groups.
 * Brackets also stand for themselves, so `app/[id]/**` finds the folder of that name.
 */
import type { Context } from '../../engine/declaring/context.js'
import { hasWildcards, PatternProgress, type Test } from '../../java/ant-pattern/pattern.js'
import { guarded } from '../../java/regex/guard.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { expandBraces, groupsWithSlashes, quantifierAdvice, spellOutStars, withSlashes } from './spelling.js'

export type Witness = Pick<Context, 'doubt'>

export interface Rule {
  includes: boolean
  /** Slash-separated, and without braces. Any may match. */
  patterns: string[]
}

export interface Reading {
  rules: Rule[]
  /** The test of a class or group in a name or a pattern; undefined where it has none. */
  widen: (pattern: string) => Test | undefined
}

/** Parentheses with no sign before them and no `|` inside are plain text, as in `report (1).pdf`. */
const CLASS_OR_GROUP = /\[.+\]|[@!+*?]\(.*\)|\([^(|]*\|.*\)/
const PLAIN_PARENTHESES = /(?<![@!+*?[])\(([^()|]*)\)/g
const PICOMATCH_OPTIONS = { dot: true, posix: true, nonegate: true, windows: false }

async function loadPicomatch(): Promise<Reading['widen']> {
  const { default: picomatch } = await import('picomatch/posix.js')
  return (pattern) => {
    if (!CLASS_OR_GROUP.test(pattern)) return undefined
    const regex = picomatch.makeRe(pattern.replace(PLAIN_PARENTHESES, '\\($1\\)'), PICOMATCH_OPTIONS)
    // A regex backtracks, so a search that could take long gets the time limit.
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

/** The start of the first name with a group or class that holds a slash, as in `src/!(gen/**)`; else -1. */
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

/** A pattern that ends in a name, and not in a wildcard, also takes in all below a folder of that name. */
export function withAllBelow(pattern: string): string[] {
  if (pattern === '' || pattern.endsWith('/')) return [`${pattern}**`]
  const last = pattern.slice(spansFolders(pattern) ? spanStart(pattern) : pattern.lastIndexOf('/') + 1)
  return hasWildcards(last) || last.includes('!(') ? [pattern] : [pattern, `${pattern}/**`]
}

const plainerOnes = (pattern: string): string[] =>
  expandBraces(pattern).flatMap((each) => (spansFolders(each) ? each : spellOutStars(each)))

function ruleOf(written: string): Rule {
  if (written === '' || written === '!') throw new GateError('a pattern is empty; is a variable not set?')
  if (written.includes('\0')) throw new GateError('a path cannot hold a NUL character')
  const includes = !/^!(?!\()/.test(written)
  return { includes, patterns: plainerOnes(withSlashes(includes ? written : written.slice(1))) }
}

/** A list that starts with an exclusion, or is empty, starts from every path. */
export async function readPatterns(written: readonly string[], notes?: Witness): Promise<Reading> {
  const rules = written.map(ruleOf)
  if (!rules[0]?.includes) rules.unshift({ includes: true, patterns: ['**'] })
  for (const advice of written.map(quantifierAdvice)) if (advice) notes?.doubt(advice, { eitherWay: true })
  const needsPicomatch = rules.some(({ patterns }) => patterns.some((each) => CLASS_OR_GROUP.test(each)))
  return { rules, widen: needsPicomatch ? await loadPicomatch() : () => undefined }
}

/** `a/!(b/**|c)` is all in `a` that `a/b/**` and `a/c` leave. */
function wholePathTest(pattern: string, reading: Reading): Test | undefined {
  const group = groupsWithSlashes(pattern).find(({ sign }) => sign === '!')
  if (!group) return reading.widen(pattern)
  const around = (middles: string[]): string[] =>
    middles.flatMap((middle) => plainerOnes(group.before + middle + group.after))
  const isAny = testOf(around(['*', '*/**/*']), reading)
  const isNamed = testOf(around(group.choices).flatMap(withAllBelow), reading)
  return (path) => isAny(path) && !isNamed(path)
}

/** Whether a slash-separated path matches any of the patterns. */
export function testOf(patterns: readonly string[], reading: Reading): Test {
  const start = PatternProgress.start(patterns, { widen: reading.widen })
  const wholePathTests = patterns.filter(spansFolders).map((pattern) => wholePathTest(pattern, reading))
  return (path) => start.along(path).matches || wholePathTests.some((test) => test?.(path))
}

/** Expands a pattern as the user wrote it into equivalent, simpler patterns. */
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'

const MOST_ALTERNATIVES = 1000
const CHOICE = /\{([^{},]*,[^{}]*)\}/g
const RANGE = /\{(?:(\d+)\.\.(\d+)|([a-z])\.\.([a-z])|([A-Z])\.\.([A-Z]))\}/g

/** A backslash separates folders, except where it can only be an escape, as in `app/\[id\]/**`. */
export function withSlashes(written: string): string {
  // The ? in the prefix of a long Windows path is not a wildcard. Node adds that prefix again where it is
  // needed.
  const pattern = written.replace(/^[\\/]{2}\?[\\/](?:(?=[a-z]:)|UNC([\\/]))/i, '$1$1')
  const hasEscapes = /\\[\])]|\/\\[[(]/.test(pattern)
  return (hasEscapes ? pattern.replace(/\\([[\]()])/g, '[$1]') : pattern).replaceAll('\\', '/')
}

/** Expands `{08..11}` or `{a..c}`. A range is truncated just past the limit, since it will be rejected anyway. */
function rangeOf(ends: string[]): string[] {
  const isNumeric = /\d/.test(ends.join(''))
  const numbers = ends.map((end) => (isNumeric ? Number(end) : end.charCodeAt(0)))
  const [low, high] = [Math.min(...numbers), Math.max(...numbers)]
  const width = ends.find((end) => /^0\d/.test(end))?.length ?? 0
  return Array.from({ length: Math.min(high - low, MOST_ALTERNATIVES) + 1 }, (_, step) =>
    isNumeric ? String(low + step).padStart(width, '0') : String.fromCharCode(low + step),
  )
}

interface Group {
  before: string
  /** The `@`, `?`, `!`, `+` or `*` before the group, if any. */
  sign: string
  choices: string[]
  after: string
}

/**
 * Finds the outermost groups that contain a slash. They need special handling, because picomatch treats a
 * `**` at either end of an alternative as `*`.
 */
export function groupsWithSlashes(pattern: string): Group[] {
  const groups: Group[] = []
  let [depth, marks]: [number, number[]] = [0, []]
  for (const { 0: mark, index } of pattern.matchAll(/\[[^\]]+\]|[(|)]/g)) {
    if (mark === '(' && depth++ === 0) marks = [index]
    else if (mark === '|' && depth === 1) marks.push(index)
    else if (mark === ')' && depth > 0 && --depth === 0) {
      const choices = marks.map((start, nth) => pattern.slice(start + 1, marks[nth + 1] ?? index))
      const [, before = '', sign = ''] = /^(.*?)([@?!+*]?)$/s.exec(pattern.slice(0, marks[0])) ?? []
      if ((sign || choices.length > 1) && choices.join().includes('/'))
        groups.push({ before, sign, choices, after: pattern.slice(index + 1) })
    }
  }
  return groups
}

/** Braces in a group that negates or repeats are left to picomatch: `!({a,b})` is not `!(a)` or `!(b)`. */
function expandOnce(pattern: string): string[] | undefined {
  for (const form of [RANGE, CHOICE]) {
    for (const { 0: whole, index } of pattern.matchAll(form)) {
      const [before, inner] = [pattern.slice(0, index), whole.slice(1, -1)]
      if (/[!+*]\([^)]*$/.test(before)) continue
      const choices = form === RANGE ? rangeOf(inner.split('..')) : inner.split(',')
      return choices.map((choice) => before + choice + pattern.slice(index + whole.length))
    }
  }
  const group = groupsWithSlashes(pattern).find(({ sign }) => '@?'.includes(sign))
  return group?.choices
    .concat(group.sign === '?' ? '' : [])
    .map((choice) => group.before + choice + group.after)
}

/** The result includes the unexpanded pattern, because a file's name may contain braces. */
export function expandBraces(pattern: string): string[] {
  const expanded = new Set<string>()
  const open = [pattern]
  for (const each of open) {
    const choices = expandOnce(each)
    if (choices) open.push(...choices)
    else expanded.add(each)
    if (open.length > MOST_ALTERNATIVES)
      throw new GateError(
        `the braces of ${quote(pattern)} stand for more than the limit of ${MOST_ALTERNATIVES} patterns`,
      )
  }
  return [...expanded.add(pattern)]
}

/** Makes `**.js` and `doc**` match inside folders, as they do in a workflow's `paths:`. */
export function expandDoubleStars(pattern: string): string[] {
  const expanded = pattern
    .replace(/(^|\/)\*\*(?=[^/*(])/g, '$1**/*')
    .replace(/(?<=[^/*])\*\*(?=\/|$)/g, '*/**')
  return [...new Set([expanded, pattern])]
}

/** Matches a `?` that was probably meant as "optional": in a long extension, in a plural, or after a class. */
const OPTIONAL = /(?<=\.[^./*?]{2,})\w\?$|(?<=\.\w*)\w\?(?=\w+$)|(?<=\w\w)s\?(?=\/)|\[[^[\]/]+\]\?(?![?(*])/
const REPEATED = /\[[^[\]/]+\]\+(?!\()/

/**
 * In a workflow's `paths:`, `?` and `+` are quantifiers for the preceding character. This returns advice for
 * a pattern that seems to use them so.
 */
export function quantifierAdvice(pattern: string): string | undefined {
  const form = [OPTIONAL, REPEATED].find((each) => each.test(pattern))
  if (!form) return undefined
  const suggestion = pattern
    .replace(new RegExp(OPTIONAL, 'g'), (found) => `{${found.slice(0, -1)},}`)
    .replace(new RegExp(REPEATED, 'g'), (found) => `+(${found.slice(0, -1)})`)
  return form === OPTIONAL
    ? `the ? in ${quote(pattern)} is any one character, unlike in a workflow's paths:; to make the one before it optional, write ${quote(suggestion)}, or else [^/] for the ?`
    : `the + in ${quote(pattern)} is a quantifier of a workflow's paths:; write ${quote(suggestion)}, or [+] for a plus sign`
}

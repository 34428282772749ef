import { PatternProgress } from '../../java/ant-pattern/pattern.js'
import { readPatterns, testOf, withAllBelow, type Witness } from './language.js'

const fromRoot = (patterns: string[]): string[] =>
  patterns.map((pattern) => pattern.replace(/^(\.?(\/|$))+/, '')).flatMap(withAllBelow)

/**
 * A test of slash-separated paths from a repository's root. The last pattern that matches a path decides, and
 * `!` excludes. No patterns take in everything. Give the element's context as `witness`, for the warnings.
 */
export async function compileFilter(
  patterns: readonly string[],
  notes?: Witness,
): Promise<(path: string) => boolean> {
  const reading = await readPatterns(patterns, notes)
  const rules = reading.rules.map(({ includes, patterns }) => ({
    includes,
    test: testOf(fromRoot(patterns), reading),
  }))
  return (path) => rules.findLast(({ test }) => test(path))?.includes ?? false
}

/** Whether such a filter leads into a folder. A pattern that starts with `**` names no folder, and so does not. */
export async function compileReach(patterns: readonly string[]): Promise<(folder: string) => boolean> {
  const { rules, widen } = await readPatterns(patterns)
  const starts = rules.map(({ includes, patterns }) => {
    const leading = fromRoot(patterns).filter((pattern) => !includes || !pattern.startsWith('**'))
    return { includes, start: PatternProgress.start(leading, { widen }) }
  })
  return (folder) =>
    starts.findLast(
      ({ includes, start }) => start.along(folder)[includes ? 'mayMatchBelow' : 'matchesAllBelow'],
    )?.includes ?? false
}

import { PatternProgress } from '../../java/ant-pattern/pattern.js'
import { parsePatterns, testOf, withAllBelow, type DoubtContext } from './language.js'

const fromRoot = (patterns: string[]): string[] =>
  patterns.map((pattern) => pattern.replace(/^(\.?(\/|$))+/, '')).flatMap(withAllBelow)

/**
 * Compiles a test for slash-separated paths from a repository's root. The last matching pattern decides, `!`
 * excludes, and an empty list matches everything. Pass the element's context to have doubts about the
 * patterns noted.
 */
export async function compileFilter(
  patterns: readonly string[],
  context?: DoubtContext,
): Promise<(path: string) => boolean> {
  const parsed = await parsePatterns(patterns, context)
  const rules = parsed.rules.map(({ includes, patterns }) => ({
    includes,
    test: testOf(fromRoot(patterns), parsed),
  }))
  return (path) => rules.findLast(({ test }) => test(path))?.includes ?? false
}

/**
 * Compiles a test for whether the patterns can match inside a folder. An include that starts with `**` names
 * no particular folder, so it does not count.
 */
export async function compileFolderFilter(patterns: readonly string[]): Promise<(folder: string) => boolean> {
  const { rules, widen } = await parsePatterns(patterns)
  const starts = rules.map(({ includes, patterns }) => {
    const leading = fromRoot(patterns).filter((pattern) => !includes || !pattern.startsWith('**'))
    return { includes, start: PatternProgress.start(leading, { widen }) }
  })
  return (folder) =>
    starts.findLast(
      ({ includes, start }) => start.along(folder)[includes ? 'mayMatchBelow' : 'matchesAllBelow'],
    )?.includes ?? false
}

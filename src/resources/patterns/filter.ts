import { readPatterns, testOf, withAllBelow, type Witness } from './language.js'

/**
 * A test of slash-separated paths from a repository's root. The last pattern that matches a path decides, and
 * `!` excludes. No patterns take in everything. Give the element's context as `witness`, for the warnings.
 */
export async function compileFilter(
  patterns: readonly string[],
  witness?: Witness,
): Promise<(path: string) => boolean> {
  const reading = await readPatterns(patterns, witness)
  const rules = reading.rules.map(({ includes, patterns }) => {
    const fromRoot = patterns.map((pattern) => pattern.replace(/^(\.?(\/|$))+/, ''))
    return { includes, test: testOf(fromRoot.flatMap(withAllBelow), reading) }
  })
  return (path) => rules.findLast(({ test }) => test(path))?.includes ?? false
}

import { compileAntPattern, hasWildcards } from '../../../java/ant-pattern/pattern.js'
import { GateError } from '../../../support/errors.js'
import { quote } from '../../../support/wording.js'

const MOST_ALTERNATIVES = 1000

function expandBraces(pattern: string): string[] {
  const expanded = new Set<string>()
  const open = [pattern]
  for (const each of open) {
    const [whole, choices] = /\{([^{},]*,[^{}]*)\}/.exec(each) ?? []
    if (whole && choices) open.push(...choices.split(',').map((choice) => each.replace(whole, () => choice)))
    else expanded.add(each)
    if (open.length > MOST_ALTERNATIVES)
      throw new GateError(
        `the braces of ${quote(pattern)} stand for more than the limit of ${MOST_ALTERNATIVES} patterns`,
      )
  }
  return [...expanded]
}

/** What people bring from other path filters means the same here, since a miss would read as "unchanged". */
function asAntPattern(written: string): string {
  const pattern = written
    .replace(/^\.?([/\\]|$)/, '')
    .replace(/(^|\/)\*\*(?=[^/\\*])/g, '$1**/*')
    .replace(/(?<=[^/\\*])\*\*(?=\/|$)/g, '*/**')
  if (pattern === '') return '**'
  return hasWildcards(pattern) ? pattern : `${pattern}/`
}

/** The last pattern that matches a path decides. A list that starts with an exclusion starts from every path. */
export function compilePathFilter(patterns: string[]): (path: string) => boolean {
  const rules = patterns.map((pattern) => {
    const includes = !pattern.startsWith('!')
    const alternatives = expandBraces(includes ? pattern : pattern.slice(1))
    return { includes, tests: alternatives.map((each) => compileAntPattern(asAntPattern(each))) }
  })
  const otherwise = !rules[0]?.includes
  return (path) => rules.findLast(({ tests }) => tests.some((test) => test(path)))?.includes ?? otherwise
}

import { hasWildcards, normalizePattern, type PatternOptions, PatternProgress } from './pattern.js'

const EXCLUDED_FILES =
  '*~ #*# .#* %*% ._* .cvsignore vssver.scc .gitattributes .gitignore .gitmodules .hgignore .hgsub .hgsubstate .hgtags .bzrignore .DS_Store'
const EXCLUDED_FOLDERS = 'CVS SCCS .svn .git .hg .bzr'

/** The patterns that Ant excludes from every file set by default. */
export const DEFAULT_EXCLUDES = [
  ...EXCLUDED_FILES.split(' ').map((name) => `**/${name}`),
  ...EXCLUDED_FOLDERS.split(' ').map((name) => `**/${name}/**`),
]

export interface PatternRules extends PatternOptions {
  /** Without a list, everything is included. With an empty list, nothing is. */
  includes?: readonly string[]
  excludes?: readonly string[]
  /** `true` selects Ant's own list. */
  defaultExcludes?: boolean | readonly string[]
  /** The path from the base folder of the excludes to the base folder of the includes. */
  prefix?: string
}

/** Ant compares a pattern without wildcards as text, so one with a doubled slash matches nothing. */
const usable = (patterns: readonly string[]): string[] =>
  patterns.map(normalizePattern).filter((pattern) => hasWildcards(pattern) || !pattern.includes('//', 1))

export const includesOf = ({ includes = ['**'] }: PatternRules): string[] => usable(includes)

export interface RuleProgress {
  included: PatternProgress
  excluded: PatternProgress
}

export function startRules(rules: PatternRules): RuleProgress {
  const defaults = rules.defaultExcludes === true ? DEFAULT_EXCLUDES : usable(rules.defaultExcludes || [])
  const excludes = [...usable(rules.excludes ?? []), ...defaults]
  return {
    included: PatternProgress.start(includesOf(rules), rules),
    excluded: PatternProgress.start(excludes, rules).along(rules.prefix ?? ''),
  }
}

/** Whether a slash-separated path is included, and not excluded. */
export function compilePatternRules(rules: PatternRules): (path: string) => boolean {
  const { included, excluded } = startRules(rules)
  return (path) => included.along(path).matches && !excluded.along(path).matches
}

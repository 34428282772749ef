/** One changelog may cover several packages. Its headings then have the package name before the version. */
import { compareVersions, readTag } from '../../../values/versions/tags.js'

/** Words that may precede a version but are not package names. */
const GENERIC =
  /^(v|ver|versions?|rel|releases?d?|tag|build|bug-?fix|hotfix|patch|feature|major|minor|stable|lts|security|maintenance|update|initial|first|change-?log|changes|notes|what['’]s|new|in|for|the|of)$/

/**
 * Extracts the package name from the text before a version: `@team/cli` from `@team/cli@`, and '' from
 * `Security update`.
 */
export const packageIn = (titlePrefix: string): string =>
  titlePrefix
    .toLowerCase()
    .split(/\s+/)
    .map((word) => word.replace(/^[^\p{L}\d@]+|[^\p{L}\d+]+$/gu, ''))
    .filter((word) => word !== '' && !GENERIC.test(word))
    .join(' ')

/** A tag often omits the scope or the folder, so `cli-v1.4.0` matches `@team/cli@1.4.0`. */
export function isSamePackage(a: string, b: string): boolean {
  const [x = '', y = ''] = [a, b].map((name) => `/${name.replace(/[^\p{L}\d/]/gu, '')}`)
  return x.endsWith(y) || y.endsWith(x)
}

/** Splits a tag such as `app-v1.4.0` into package and version. Any other text is returned whole as the version. */
export function splitTag(tag: string): { name: string; version: string } {
  const { prefix = '', numbers = [] } = readTag(tag) ?? {}
  if (numbers.length < 2 || !/\p{L}/u.test(prefix)) return { name: '', version: tag }
  return { name: packageIn(prefix), version: tag.slice(prefix.length).replace(/^v/i, '') }
}

/** A heading for any version. `name` is empty if the heading names no package. */
export interface Release {
  name: string
  version: string
}

/**
 * Lists the other packages in a changelog. If this name's releases continue where all the others stop, the
 * package was renamed and there are no others.
 */
export function otherPackages(name: string, releases: Release[]): string[] {
  const isOtherPackage = (each: Release): boolean =>
    !each.name.includes(' ') && !isSamePackage(name, each.name)
  const start = releases.findIndex(isOtherPackage)
  if (start < 0) return []
  const [newer, older] = [releases[start - 1], releases[start]].map((each) => readTag(each?.version ?? ''))
  const isRenamed =
    start > 1 &&
    releases.findLastIndex((each) => each.name === name) < start &&
    newer &&
    older &&
    compareVersions(newer, older) > 0
  return isRenamed ? [] : [...new Set(releases.filter(isOtherPackage).map((each) => each.name))]
}

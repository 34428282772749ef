/** One changelog may serve several packages, whose names then stand before their versions. */
import { compareVersions, readTag } from '../../../values/versions/tags.js'

/** Words before a version that name no package. */
const GENERIC =
  /^(v|ver|versions?|rel|releases?d?|tag|build|bug-?fix|hotfix|patch|feature|major|minor|stable|lts|security|maintenance|update|initial|first|change-?log|changes|notes|what['’]s|new|in|for|the|of)$/

/** `@team/cli` of `@team/cli@`, and nothing of `Security update`. */
export const packageIn = (lead: string): string =>
  lead
    .toLowerCase()
    .split(/\s+/)
    .map((word) => word.replace(/^[^\p{L}\d@]+|[^\p{L}\d+]+$/gu, ''))
    .filter((word) => word !== '' && !GENERIC.test(word))
    .join(' ')

/** A tag often leaves out the scope or the folder: `cli-v1.4.0` is `@team/cli@1.4.0`. */
export function isSamePackage(a: string, b: string): boolean {
  const [x = '', y = ''] = [a, b].map((name) => `/${name.replace(/[^\p{L}\d/]/gu, '')}`)
  return x.endsWith(y) || y.endsWith(x)
}

/** The package and the version of a tag such as `app-v1.4.0`. Any other text is all version. */
export function splitTag(tag: string): { name: string; version: string } {
  const { prefix = '', numbers = [] } = readTag(tag) ?? {}
  if (numbers.length < 2 || !/\p{L}/u.test(prefix)) return { name: '', version: tag }
  return { name: packageIn(prefix), version: tag.slice(prefix.length).replace(/^v/i, '') }
}

/** A heading for any version. `name` is empty where it names no package. */
export interface Release {
  name: string
  version: string
}

/** The other packages of a changelog. A name whose releases carry on where all the others stop is a new name for the same one. */
export function rivalsOf(name: string, releases: Release[]): string[] {
  const isRival = (each: Release): boolean => !each.name.includes(' ') && !isSamePackage(name, each.name)
  const start = releases.findIndex(isRival)
  if (start < 0) return []
  const [newer, older] = [releases[start - 1], releases[start]].map((each) => readTag(each?.version ?? ''))
  const isRenamed =
    start > 1 &&
    releases.findLastIndex((each) => each.name === name) < start &&
    newer &&
    older &&
    compareVersions(newer, older) > 0
  return isRenamed ? [] : [...new Set(releases.filter(isRival).map((each) => each.name))]
}

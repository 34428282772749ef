/** What the title of a heading says about versions. */

const DATE = /\b(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d{4}\.\d\d\.\d\d)\b/g
const ANY_VERSION = /\d\.\d/
/** Before a version, these make a heading one that mentions it, and not the one for it. */
const MENTION =
  /\b(from|to|since|before|after|than|until|with|of(?<!(notes|release) of)|(upgrad|migrat|deprecat|revert|remov|requir|bump)\w*)\s/i
const MOST_WORDS_BEFORE = 5
/** After a version, these make it another: `1.4.0.1`, `1.4.0-rc.1`, `1.4.0 beta 2`. */
const CONTINUATION = /^([a-z\d]|[-+.~_]+[a-z\d]|[\s\])]*\(?(rc|alpha|beta|preview|dev|snapshot)(?![a-z]))/i
/** A title that starts with a version, perhaps after a word such as `Version`, or a package's name. */
const RELEASE = /^[^\p{L}\d]*((version|release)\W*|[\w/.-]+@)?v?\d+\.\d|^\W*unreleased\b/iu

/** The title as a reader sees it, without markup and the addresses of links. */
export const plainTitle = (title: string): string =>
  title
    .replace(/\]\([^)]*\)|\]\[[^\]]*\]/g, ']')
    .replace(/\[\[[^\]]*\]\]|\{#[^}]*\}|<[^<>]*>|(link:|https?:\/\/)[^\s[]*/g, ' ')
    .replaceAll('\\', '')
    .replace(/[*`]|\b_+|_+\b/g, ' ')
    .trim()

export const startsRelease = (title: string): boolean => RELEASE.test(title.replace(DATE, ''))

/** `version` has no leading `v`. */
export function isTitleFor(version: string, title: string): boolean {
  for (let at = title.indexOf(version); at >= 0; at = title.indexOf(version, at + 1)) {
    const before = title.slice(0, at).replace(/\bv\.?$/i, '')
    if (/[\p{L}\d.]$/u.test(before) || CONTINUATION.test(title.slice(at + version.length))) continue
    const lead = before.replace(DATE, '')
    const words = lead.match(/\S*\p{L}\S*/gu) ?? []
    if (
      !ANY_VERSION.test(lead) &&
      !/\d[-/]$/.test(lead) &&
      !MENTION.test(lead) &&
      words.length <= MOST_WORDS_BEFORE
    )
      return true
  }
  return false
}

/** Some generators put these on the same level as the version that they belong to. */
export const isCategory = (title: string): boolean =>
  /^[^\p{L}]*(added|changed|deprecated|removed|fixed|security|(bug ?)?fixes|(new )?features|breaking changes?|performance improvements|reverts|documentation|what['’]s changed)\W*$/iu.test(
    title,
  )

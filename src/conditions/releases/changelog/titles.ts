/** Interprets the titles of changelog headings. */
import { withoutDates } from './dates.js'

const ANY_VERSION = /\d\.\d/
/** When these words precede a version, the heading only mentions that version and is not its release heading. */
const MENTION_BEFORE =
  /\b(from|to|since|before|after|than|until|with|of(?<!(notes|release) of)|(upgrad|migrat|deprecat|revert|remov|requir|bump)\w*)\s|^\P{L}*(updat(e[ds]?|ing)|add(ed|s)?|fix(e[ds])?|support(ed|s)?|drop(ped|s)?|use[ds]?|pin(ned|s)?|known)\b\W+(?!(version|release)\W*$)\p{L}/iu
/** These words have the same effect when they follow the version. */
const MENTION_AFTER = /^\s+(support(?! for)|compatibility|migration|upgrade (guide|notes))\b/i
const MOST_WORDS_BEFORE = 5
/** These suffixes make a different version: `1.4.0.1`, `1.4.0-rc.1`, `1.4.0 beta 2`. */
const CONTINUATION = /^([a-z\d]|[-+.~_]+[a-z\d]|[\s\])]*\(?(rc|alpha|beta|preview|dev|snapshot)(?![a-z]))/i
/** A title that starts with a version, perhaps after a word such as `Version`, or a package's name. */
const RELEASE = /^[^\p{L}\d]*((version|release)\W*|[\w/.-]+@)?v?\d+\.\d|^\W*unreleased\b/iu

/** Strips markup and link targets from a title. */
export const plainTitle = (title: string): string =>
  title
    .replace(/\]\([^)]*\)|\]\[[^\]]*\]/g, ']')
    .replace(/\[\[[^\]]*\]\]|\{#[^}]*\}|<[^<>]*>|(link:|https?:\/\/)[^\s[]*/g, ' ')
    .replaceAll('\\', '')
    .replace(/[*`]|\b_+|_+\b/g, ' ')
    .trim()

/** Introductory words before a version: zlib's `Changes in`, nginx's `Changes with`, tmux's `CHANGES FROM 3.3a TO`. */
const LEAD_IN = /^(\w+ ){0,2}?(changes|news?)\s+(in|with|for|from\s.*?\d\S*\s+to|between\s.*?\d\S*\s+and)\s+/i
const DEBIAN = /^[a-z\d][a-z\d+.-]* \((?:\d+:)?(\d[^\s()]*)\)( [\w.+/-]+)+;/
/** These words mark a pre-release heading, wherever they appear in the title. */
const PRERELEASE_WORDS =
  /\b(release[ -]candidate|pre-?release)\b|(^|[-–—:,([]\s*)(rc|alpha|beta|preview|milestone)[ .]?\d*\s*($|[-–—:,()\]]|(?=v?\d+\.\d)|for\b)|\d\s+(milestone |m)\d+\b/i

export const saysUnreleased = (text: string): boolean =>
  /\b(unreleased|not (yet )?released|in (development|progress)|upcoming|tb[ad])\b|\b(\d{4}|y{4})-(xx|mm|\?\?)/i.test(
    text,
  )

export const startsRelease = (title: string): boolean =>
  RELEASE.test(withoutDates(title.replace(LEAD_IN, ''))) || DEBIAN.test(title)

/** Tests whether a line without markup is a heading: a version, with at most a project name and a date. */
export function isPlainHeading(line: string, isSetApart: boolean): boolean {
  if (!ANY_VERSION.test(line) || /^\s/.test(line)) return false
  if (DEBIAN.test(line)) return true
  // A list item can be a heading only if it starts in bold or follows GNU's NEWS style.
  const unlisted = line.replace(/^[*-] (?=\*\*|Noteworthy|Version )/, '')
  if (/^[-*+>]\s/.test(unlisted)) return false
  const title = plainTitle(unlisted)
  const bare = title.replace(LEAD_IN, '')
  const undated = withoutDates(bare, '\0')
  const [, name, rest] =
    /^(?:\0\W*)?(?:(\p{L}[\w.:+-]*)\s+)??(?:(?:version|release):?\s+)?\[?v?\d+(?:\.\d+)+(?:[-+.~_]?[a-z\d]+){0,5}\]?(.*)$/iu.exec(
      undated,
    ) ?? []
  if (rest === undefined) return false
  const isDated =
    /^[^\p{L}\d]*(released?( on)?\W*)?\0/iu.test(rest) || (undated.startsWith('\0') && !/\p{L}/u.test(rest))
  const isAlone = /^[\s:]*$/.test(rest) || (saysUnreleased(rest) && rest.split(/\p{L}+/u).length <= 4)
  return isDated || (isAlone && (bare !== title || (isSetApart && !name)))
}

/** Returns the words before the version, if the title is that version's heading. `version` has no leading `v`. */
export function wordsBeforeVersion(version: string, written: string): string | undefined {
  const packaged = DEBIAN.exec(written)?.[1]
  if (packaged) return [packaged, packaged.replace(/-\d[^-]*$/, '')].includes(version) ? '' : undefined
  const title = written.replace(LEAD_IN, '')
  if (!/[a-z]/i.test(version) && PRERELEASE_WORDS.test(title)) return undefined
  for (let at = title.indexOf(version); at >= 0; at = title.indexOf(version, at + 1)) {
    const [before, after] = [title.slice(0, at).replace(/\bv\.?$/i, ''), title.slice(at + version.length)]
    if (/[\p{L}\d.]$/u.test(before) || CONTINUATION.test(after) || MENTION_AFTER.test(after)) continue
    const prefix = withoutDates(before)
    const words = prefix.match(/\S*\p{L}\S*/gu) ?? []
    if (
      !ANY_VERSION.test(prefix) &&
      !/\d[-/]$/.test(prefix) &&
      !MENTION_BEFORE.test(prefix) &&
      words.length <= MOST_WORDS_BEFORE
    )
      return words.filter((word) => !/^\W*(version|released?|notes|patch|hotfix)\W*$/i.test(word)).join(' ')
  }
  return undefined
}

/** Some generators put category headings such as `Fixed` on the same level as the version that they belong to. */
export const isCategory = (title: string): boolean =>
  /^[^\p{L}]*(added|changed|deprecated|removed|fixed|security|(bug ?)?fixes|(new )?features|breaking changes?|performance improvements|reverts|documentation|what['’]s (changed|new)|((updated?|upgraded?) )?dependenc(y|ies)( (updates|upgrades|changes))?|((major|minor|patch|other|internal|notable) )?changes|highlights|improvements|enhancements|deprecations|maintenance|miscellaneous)\W*$/iu.test(
    title,
  )

/** Tests whether a title is about a release or the whole file, and so ends the section above it. */
export const endsSection = (title: string): boolean =>
  ANY_VERSION.test(title) ||
  withoutDates(title) !== title ||
  /^\W*(v?\d|(older|earlier|previous|prior|past|archived?|about|licen[cs]e|copyright|contributing|links|template)\b)/i.test(
    title,
  )

const BOLD_LABEL =
  /^\s*([-*+]\s+)?(\*\*|__|<b>|<strong>)(?!(initial|first|no)\b)[^\s*.!]+( [^\s*.!]+){0,3}(\*\*|__|<\/b>|<\/strong>):?$/i
/** Matches the signature line and the author label of a Debian changelog. */
const AUTHOR = /^ -- .*<.*>|^\s+\[ .* \]$/

/** Tests whether a line under a heading is a real note, and not just a date, a label or a placeholder. */
export function isNote(line: string): boolean {
  const words = withoutDates(plainTitle(line.replace(/<!--.*?(-->|$)/g, '')))
  const isFiller =
    /^((released?|published)( date| on)?|date)? ?(unreleased|not (yet )?released( yet)?|tb[ad]|todo)?$/i.test(
      words.replace(/[^\p{L}\d]+/gu, ' ').trim(),
    )
  return !isFiller && !isCategory(words) && !BOLD_LABEL.test(line) && !AUTHOR.test(line)
}

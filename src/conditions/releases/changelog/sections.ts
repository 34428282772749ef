import { pauseIfBusy } from '../../../support/timers.js'
import type { Outline } from './outline.js'
import { isSamePackage, packageIn, type Release, splitTag } from './packages.js'
import {
  isCategory,
  isNote,
  wordsBeforeVersion,
  plainTitle,
  saysUnreleased,
  endsSection,
  startsRelease,
} from './titles.js'

const LINES_PER_TURN = 5000
const VERSION = /\d+(\.\d+)+/

interface Heading {
  level: number
  line: number
  title: string
}

/** A heading for the wanted version. */
export interface Section extends Heading {
  /** The words before the version. */
  prefix: string
  isUnreleased: boolean
  hasNotes: boolean
}

/**
 * Returns the words before the version, if the title is that version's heading. Inside another release's
 * notes, `lodash 4.17.21` names a dependency and does not count. A series heading such as `7.1` may contain
 * its releases.
 */
function prefixForVersion(version: string, title: string, outer: Heading[]): string | undefined {
  const prefix = wordsBeforeVersion(version, title)
  const isOtherRelease = (other: Heading): boolean =>
    startsRelease(other.title) && !`${version}.`.startsWith(`${VERSION.exec(other.title)?.[0]}.`)
  return prefix && outer.some(isOtherRelease) ? undefined : prefix
}

export interface FoundSections {
  /** The sections for the wanted tag or version. */
  sections: Section[]
  releases: Release[]
}

/** Returns the words before the version, if the title is the heading for this tag (`app-v1.4.0`) or bare version. */
function prefixForTag(tag: string, title: string, outer: Heading[]): string | undefined {
  const { name, version } = splitTag(tag)
  const prefix = prefixForVersion(version, title, outer)
  const named = packageIn(prefix ?? '')
  if (prefix !== undefined && (!name || !named || isSamePackage(name, named))) return prefix
  // A tag such as `go1.21` matches only as a whole. `cli@1.4.0` must not match the end of `app-cli@1.4.0`.
  const whole = prefixForVersion(tag, title, outer)
  return /[-_/]$/.test(whole ?? '') ? undefined : whole
}

export async function findSections(
  tag: string,
  outline: Outline,
  signal: AbortSignal,
): Promise<FoundSections> {
  const { sections, releases }: FoundSections = { sections: [], releases: [] }
  let outer: Heading[] = []
  let section: Section | undefined
  /**
   * Text under an unknown heading at the section's own level may be an appendix. It counts as notes only if a
   * release or category heading follows.
   */
  let maybeAppendix: { hasNotes: boolean } | undefined
  let count = 0
  for (const block of outline.blocks()) {
    if (++count % LINES_PER_TURN === 0) await pauseIfBusy(signal)
    if (block.kind === 'text' && section && !section.hasNotes) {
      if (isNote(block.text)) (maybeAppendix ?? section).hasNotes = true
      else section.isUnreleased ||= saysUnreleased(block.text)
    }
    if (section?.hasNotes && section.prefix === '') break
    if (block.kind !== 'heading') continue
    const heading = { ...block, title: plainTitle(block.title) }
    const { level, title } = heading
    outer = outer.filter((each) => each.level < level)
    const own = VERSION.exec(title)?.[0]
    const ownPrefix = own === undefined ? undefined : prefixForVersion(own, title, outer)
    if (own && ownPrefix !== undefined) releases.push({ name: packageIn(ownPrefix), version: own })
    const isRelease = startsRelease(title) || (ownPrefix !== undefined && level <= (section?.level ?? 0))
    if (section && maybeAppendix?.hasNotes && (isRelease || isCategory(title))) section.hasNotes = true
    const prefix = prefixForTag(tag, title, outer)
    if (prefix !== undefined) {
      sections.push((section = { ...heading, prefix, isUnreleased: saysUnreleased(title), hasNotes: false }))
      maybeAppendix = undefined
    } else if (section && isRelease) section = undefined
    else if (section && level <= section.level) {
      if (isCategory(title)) maybeAppendix = undefined
      else if (level < section.level || endsSection(title)) section = undefined
      else maybeAppendix ??= { hasNotes: false }
    }
    outer.push(heading)
  }
  return { sections, releases }
}

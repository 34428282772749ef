import { pauseIfBusy } from '../../../support/timers.js'
import type { Outline } from './outline.js'
import { isSamePackage, packageIn, type Release, splitTag } from './packages.js'
import {
  isCategory,
  isNote,
  leadBefore,
  plainTitle,
  saysUnreleased,
  standsAlone,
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
  lead: string
  isUnreleased: boolean
  hasNotes: boolean
}

/**
 * Returns the words before the version, if the title is that version's heading. Inside another release's
 * notes, `lodash 4.17.21` names a dependency and does not count. A series heading such as `7.1` may contain
 * its releases.
 */
function leadOf(version: string, title: string, outer: Heading[]): string | undefined {
  const lead = leadBefore(version, title)
  const isOtherRelease = (other: Heading): boolean =>
    startsRelease(other.title) && !`${version}.`.startsWith(`${VERSION.exec(other.title)?.[0]}.`)
  return lead && outer.some(isOtherRelease) ? undefined : lead
}

export interface Survey {
  /** The sections for the wanted tag or version. */
  sections: Section[]
  releases: Release[]
}

/** Returns the words before the version, if the title is the heading for this tag (`app-v1.4.0`) or bare version. */
function leadFor(tag: string, title: string, outer: Heading[]): string | undefined {
  const { name, version } = splitTag(tag)
  const lead = leadOf(version, title, outer)
  const named = packageIn(lead ?? '')
  if (lead !== undefined && (!name || !named || isSamePackage(name, named))) return lead
  // A tag such as `go1.21` matches only as a whole. `cli@1.4.0` must not match the end of `app-cli@1.4.0`.
  const whole = leadOf(tag, title, outer)
  return /[-_/]$/.test(whole ?? '') ? undefined : whole
}

export async function survey(tag: string, outline: Outline, signal: AbortSignal): Promise<Survey> {
  const { sections, releases }: Survey = { sections: [], releases: [] }
  let outer: Heading[] = []
  let section: Section | undefined
  /**
   * Text under an unknown heading at the section's own level may be an appendix. It counts as notes only if a
   * release or category heading follows.
   */
  let aside: { hasNotes: boolean } | undefined
  let count = 0
  for (const block of outline.blocks()) {
    if (++count % LINES_PER_TURN === 0) await pauseIfBusy(signal)
    if (block.kind === 'text' && section && !section.hasNotes) {
      if (isNote(block.text)) (aside ?? section).hasNotes = true
      else section.isUnreleased ||= saysUnreleased(block.text)
    }
    if (section?.hasNotes && section.lead === '') break
    if (block.kind !== 'heading') continue
    const heading = { ...block, title: plainTitle(block.title) }
    const { level, title } = heading
    outer = outer.filter((each) => each.level < level)
    const own = VERSION.exec(title)?.[0]
    const ownLead = own === undefined ? undefined : leadOf(own, title, outer)
    if (own && ownLead !== undefined) releases.push({ name: packageIn(ownLead), version: own })
    const isRelease = startsRelease(title) || (ownLead !== undefined && level <= (section?.level ?? 0))
    if (section && aside?.hasNotes && (isRelease || isCategory(title))) section.hasNotes = true
    const lead = leadFor(tag, title, outer)
    if (lead !== undefined) {
      sections.push((section = { ...heading, lead, isUnreleased: saysUnreleased(title), hasNotes: false }))
      aside = undefined
    } else if (section && isRelease) section = undefined
    else if (section && level <= section.level) {
      if (isCategory(title)) aside = undefined
      else if (level < section.level || standsAlone(title)) section = undefined
      else aside ??= { hasNotes: false }
    }
    outer.push(heading)
  }
  return { sections, releases }
}

import { type Finding, finding } from '../../../engine/answers/explanation.js'
import { pauseIfBusy } from '../../../support/timers.js'
import { quote } from '../../../support/wording.js'
import { Outline } from './outline.js'
import { isCategory, isNote, leadBefore, plainTitle, saysUnreleased, startsRelease } from './titles.js'

const LINES_PER_TURN = 5000

interface Heading {
  level: number
  line: number
  title: string
}

export interface Judgement extends Finding {
  hasHeading: boolean
  doubt?: string
}

/** Inside another release's notes, `lodash 4.17.21` is about a dependency. A series, such as `7.1`, holds its releases. */
function isHeadingFor(version: string, title: string, outer: Heading[]): boolean {
  const lead = leadBefore(version, title)
  const isOtherRelease = (other: Heading): boolean =>
    startsRelease(other.title) && !`${version}.`.startsWith(`${/\d+(\.\d+)+/.exec(other.title)?.[0]}.`)
  return lead === '' || (lead !== undefined && !outer.some(isOtherRelease))
}

export async function judgeChangelog(
  wanted: string,
  file: { text: string; name: string },
  signal: AbortSignal,
): Promise<Judgement> {
  const version = wanted.trim().replace(/^(refs\/tags\/)?v(?=\d)/i, '')
  let outer: Heading[] = []
  let section: Heading | undefined
  let isUnreleased = false
  let emptyAt: number | undefined
  let count = 0
  for (const block of new Outline(file.text, file.name).blocks()) {
    if (++count % LINES_PER_TURN === 0) await pauseIfBusy(signal)
    if (block.kind === 'text' && section) {
      if (!isNote(block.text)) {
        isUnreleased ||= saysUnreleased(block.text)
        continue
      }
      const doubt = `${file.name} marks ${quote(wanted)} as Unreleased, at line ${section.line}; give it a date, or if that is meant, ask contains(read(…), …)`
      const found = finding(true, `${file.name} has notes for ${quote(wanted)}, at line ${section.line}`)
      return { ...found, hasHeading: true, doubt: isUnreleased ? doubt : undefined }
    }
    if (block.kind !== 'heading') continue
    const heading = { ...block, title: plainTitle(block.title) }
    const { level, title } = heading
    outer = outer.filter((each) => each.level < level)
    if (isHeadingFor(version, title, outer)) {
      section = heading
      isUnreleased = saysUnreleased(title)
      emptyAt ??= heading.line
    } else if (section && (startsRelease(title) || (level <= section.level && !isCategory(title))))
      section = undefined
    outer.push(heading)
  }
  const reason =
    emptyAt === undefined
      ? `has no heading for ${quote(wanted)}`
      : `has a heading for ${quote(wanted)} at line ${emptyAt}, but no text under it`
  return { ...finding(false, `${file.name} ${reason}`), hasHeading: emptyAt !== undefined }
}

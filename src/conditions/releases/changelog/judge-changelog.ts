import { type Finding, finding } from '../../../engine/answers/explanation.js'
import { pauseIfBusy } from '../../../support/timers.js'
import { quote } from '../../../support/wording.js'
import { Outline } from './outline.js'
import { isCategory, isTitleFor, plainTitle, startsRelease } from './titles.js'

const LINES_PER_TURN = 5000

export async function judgeChangelog(
  wanted: string,
  file: { text: string; name: string },
  signal: AbortSignal,
): Promise<Finding> {
  const version = wanted.trim().replace(/^(refs\/tags\/)?v(?=\d)/i, '')
  let section: { level: number; line: number } | undefined
  let emptyAt: number | undefined
  let count = 0
  for (const block of new Outline(file.text, file.name).blocks()) {
    if (++count % LINES_PER_TURN === 0) await pauseIfBusy(signal)
    if (block.kind === 'text' && section)
      return finding(true, `${file.name} has notes for ${quote(wanted)}, at line ${section.line}`)
    if (block.kind !== 'heading') continue
    const title = plainTitle(block.title)
    const isInside =
      section && (block.level > section.level || (block.level === section.level && isCategory(title)))
    if (isTitleFor(version, title)) {
      section = block
      emptyAt ??= block.line
    } else if (!isInside || startsRelease(title)) section = undefined
  }
  if (emptyAt === undefined) return finding(false, `${file.name} has no heading for ${quote(wanted)}`)
  return finding(
    false,
    `${file.name} has a heading for ${quote(wanted)} at line ${emptyAt}, but no text under it`,
  )
}

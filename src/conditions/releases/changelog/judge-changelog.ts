import { type Verdict, verdict } from '../../../engine/model/explanation.js'
import { quote } from '../../../support/wording.js'
import { Outline } from './outline.js'
import { isSamePackage, packageIn, otherPackages, splitTag } from './packages.js'
import { type Section, findSections, type FoundSections } from './sections.js'

export interface Changelog {
  text: string
  name: string
  /** Returns the name of the package that contains the changelog, if known. */
  ownName?: () => Promise<string | undefined>
}

export interface ChangelogVerdict extends Verdict {
  hasHeading: boolean
  doubt?: string
}

/**
 * Tests whether a section that names a package may belong to a different package than the one that a bare
 * version refers to.
 */
function mayBeOtherPackage(
  { prefix }: Section,
  { sections, releases }: FoundSections,
  own: string | undefined,
): boolean {
  const name = packageIn(prefix)
  if (name.includes(' ')) return false
  if (own !== undefined && prefix.endsWith('@')) return true
  const hasNotes = (other: string): boolean =>
    sections.some((each) => each.hasNotes && isSamePackage(other, packageIn(each.prefix)))
  // Among headings with bare versions, `App 1.4.0` is probably the same package, but `helper@1.4.0` is not.
  return otherPackages(name, releases).some((other) =>
    other === '' ? /[-@/]$/.test(prefix) : !hasNotes(other),
  )
}

export async function judgeChangelog(
  wanted: string,
  file: Changelog,
  signal: AbortSignal,
): Promise<ChangelogVerdict> {
  const tag = wanted.trim().replace(/^(refs\/tags\/)?(v(?=\d))?/i, '')
  const found = await findSections(tag, new Outline(file.text, file.name), signal)
  const [first, withNotes] = [found.sections[0], found.sections.filter(({ hasNotes }) => hasNotes)]
  if (!withNotes[0]) {
    const reason = first
      ? `has a heading for ${quote(wanted)} at line ${first.line}, but no text under it`
      : `has no heading for ${quote(wanted)}`
    return { ...verdict(false, `${file.name} ${reason}`), hasHeading: first !== undefined }
  }
  const plain = withNotes.find(({ prefix }) => splitTag(tag).name !== '' || packageIn(prefix) === '')
  const own = plain ? undefined : await file.ownName?.()
  const meant =
    plain ?? withNotes.find(({ prefix }) => own && isSamePackage(own.toLowerCase(), packageIn(prefix)))
  const section = meant ?? withNotes[0]
  const { prefix, line, isUnreleased } = section
  let doubt: string | undefined
  if (!meant && mayBeOtherPackage(section, found, own))
    doubt = `the notes for ${quote(wanted)} at line ${line} of ${file.name} are those of ${packageIn(prefix)}, which may be another package; name the one that is meant, as in changelog('${own ?? 'NAME'}@${tag}')`
  else if (isUnreleased)
    doubt = `${file.name} marks ${quote(wanted)} as Unreleased, at line ${line}; give it a date, or if that is meant, ask contains(read(…), …)`
  return {
    ...verdict(true, `${file.name} has notes for ${quote(wanted)}, at line ${line}`),
    hasHeading: true,
    doubt,
  }
}
